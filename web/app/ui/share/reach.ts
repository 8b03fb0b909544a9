/** Who can open an address: this computer alone, its private network, or whoever reaches the server. */
export type Reach = "computer" | "network" | "anyone";

const loopback = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
// The private, link-local and shared ranges of IPv4, the private and link-local ones of IPv6, and local names.
const privateHosts = [
  /^(10\.\d+|192\.168|172\.(1[6-9]|2\d|3[01])|169\.254|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.\d+\.\d+$/,
  /^\[(f[cd][\da-f]{2}|fe[89ab][\da-f]):/,
  /\.(local|lan|internal|home\.arpa)$/,
  /^[^.:]+$/,
];

export function reachOf(origin: string): Reach {
  const host = new URL(origin).hostname.replace(/\.$/, "");
  if (loopback.test(host)) return "computer";
  return privateHosts.some((pattern) => pattern.test(host)) ? "network" : "anyone";
}

export const whoCanSee: Record<Reach, string> = {
  computer: "It works only on this computer, while gatemap is running.",
  network: "It works only for people on the same network as the server.",
  anyone: "Anyone who has it and can reach this server can see this graph.",
};
