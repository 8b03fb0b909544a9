import { expect, test } from "vitest";
import { reachOf } from "./reach";

test.each([
  ["computer", ["127.0.0.1:8080", "127.3.2.1", "localhost:80", "maps.localhost", "[::1]:8080", "0.0.0.0"]],
  ["network", ["10.1.2.3", "192.168.0.7:81", "172.31.0.1", "100.64.0.1", "[fd12::1]", "[fe80::1]", "lab", "mac.local"]],
  ["anyone", ["maps.example.org", "172.32.0.1", "100.128.0.1", "127.example.org", "10.example.org", "[2001:db8::1]"]],
])("an address can be opened by %s", (reach, hosts) => {
  expect(hosts.filter((host) => reachOf(`http://${host}`) !== reach)).toEqual([]);
});
