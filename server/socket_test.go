package server

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/live"
)

type testSocket struct {
	*websocket.Conn
	t *testing.T
}

func dialSocket(t *testing.T, url string, header http.Header) (testSocket, int) {
	t.Helper()
	conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(url, "http"), header)
	if errors.Is(err, websocket.ErrBadHandshake) {
		return testSocket{}, response.StatusCode
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	conn.SetReadDeadline(time.Now().Add(eventually))
	return testSocket{conn, t}, response.StatusCode
}

// watch opens a graph's socket as the site's own page does.
func (s *testSite) watch(info graphInfo) testSocket {
	s.t.Helper()
	origin := strings.Join(strings.Split(s.url, "/")[:3], "/")
	socket, status := dialSocket(s.t, s.url+info.page("/ws"), http.Header{"Origin": {origin}})
	if status != http.StatusSwitchingProtocols {
		s.t.Fatalf("the socket was refused with %d", status)
	}
	return socket
}

func (s testSocket) ask(request uint32, query string, have ...string) {
	s.t.Helper()
	if err := s.WriteJSON(live.Request{Type: "show", Request: request, Query: query, Have: have}); err != nil {
		s.t.Fatal(err)
	}
}

// A testMessage is a message of either kind. The type of a binary one is its kind's number.
type testMessage struct {
	live.Reply
	live.GatesFacts
	Message string
	count   int
	rough   bool
	payload []byte
}

func (s testSocket) next() (m testMessage) {
	s.t.Helper()
	messageType, data, err := s.ReadMessage()
	if err == nil && messageType == websocket.TextMessage {
		err = json.Unmarshal(data, &m)
	} else if err == nil {
		header := decodeAll[uint32](data[:16])
		m = testMessage{Reply: live.Reply{Type: fmt.Sprint(header[0]), Request: header[1]}, count: int(header[2]), rough: header[3] == 0, payload: data[16:]}
	}
	if err != nil {
		s.t.Fatal(err)
	}
	return m
}

func decodeAll[T int32 | uint32 | float32](data []byte) []T {
	values := make([]T, len(data)/4)
	binary.Decode(data, binary.LittleEndian, values)
	return values
}

// show asks for a view, and returns the types of the final messages in order, with the messages.
func (s testSocket) show(request uint32, query string, have ...string) (order string, byType map[string]testMessage) {
	s.t.Helper()
	s.ask(request, query, have...)
	byType = map[string]testMessage{}
	for !strings.HasSuffix(order, "done") && !strings.HasSuffix(order, "error") {
		if m := s.next(); m.Request == request && m.Type != "progress" && !m.rough {
			order, byType[m.Type] = strings.TrimSpace(order+" "+m.Type), m
		}
	}
	return order, byType
}

// wantClosed reads until the server closes the socket.
func (s testSocket) wantClosed(code int, reason string) {
	s.t.Helper()
	var err error
	for err == nil {
		_, _, err = s.ReadMessage()
	}
	if !websocket.IsCloseError(err, code) || !strings.Contains(err.Error(), reason) {
		s.t.Errorf("the socket ended with %v, want %d and %q", err, code, reason)
	}
}

const gatesOnly = "3 4 5 gates 6 done"

func TestSocketSendsAView(t *testing.T) {
	t.Parallel()
	site, g := working.visit(t), graphtest.Generate("mesh", 100, 1)
	info, oracle := site.addGraph(g), graphtest.AllPairs(g)
	socket := site.watch(info)
	order, got := socket.show(1, "epsilon=3")
	if strings.NewReplacer("1 ", "", "2 ", "").Replace(order) != gatesOnly || strings.Index(order, "1") > strings.Index(order, "2") {
		t.Fatalf("the messages came as %s", order)
	}

	edges := decodeAll[int32](got["1"].payload)
	for e, ends := range g.Edges() {
		if [2]int32(edges[2*e:]) != ends {
			t.Fatalf("edge %d is %v, want %v", e, edges[2*e:2*e+2], ends)
		}
	}
	gates, facts := decodeAll[int32](got["3"].payload), got["gates"]
	if _, uncovered := oracle.Uncovered(gates, 3); uncovered || facts.Epsilon != 3 || facts.Gates != len(gates) || facts.Links != got["4"].count {
		t.Errorf("%d gates, described as %+v", len(gates), facts.GatesFacts)
	}
	links := got["4"]
	ends, weights := decodeAll[int32](links.payload[:8*links.count]), decodeAll[float32](links.payload[8*links.count:12*links.count])
	for i, weight := range weights {
		if want := oracle.Distance[gates[ends[2*i]]][gates[ends[2*i+1]]]; weight != float32(want) {
			t.Fatalf("link %d weighs %v, want %d", i, weight, want)
		}
	}
	for v, place := range decodeAll[int32](got["5"].payload) {
		if slices.ContainsFunc(gates, func(gate int32) bool { return oracle.Distance[v][gate] < oracle.Distance[v][gates[place]] }) {
			t.Fatalf("vertex %d is not in the territory of a nearest gate", v)
		}
	}
	for kind, want := range map[string]int{"1": 8 * g.NumEdges(), "2": 8 * g.NumVertices(), "4": 13 * links.count, "5": 4 * g.NumVertices(), "6": 8 * len(gates)} {
		if len(got[kind].payload) != want {
			t.Errorf("kind %s takes %d bytes, want %d", kind, len(got[kind].payload), want)
		}
	}

	if order, _ := socket.show(2, "epsilon=4", "edges", "original"); order != gatesOnly {
		t.Errorf("a viewer that has the original got %s", order)
	}
	if _, again := site.watch(info).show(1, "epsilon=3"); !slices.Equal(again["6"].payload, got["6"].payload) {
		t.Error("a second viewer got another picture")
	}
}

func TestSocketOutlivesAnError(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	socket := site.watch(site.add(pathFile(9)))
	for i, test := range [][2]string{{"epsilon=1", "at least 2"}, {"length=km", "km"}, {"layout=file", "coordinates"}} {
		if _, got := socket.show(uint32(i+1), test[0]); !strings.Contains(got["error"].Message, test[1]) {
			t.Errorf("%s: the error is %q", test[0], got["error"].Message)
		}
	}
	if _, got := socket.show(9, "epsilon=20"); got["done"].Request != 9 || got["gates"].UngatedVertices != 9 {
		t.Errorf("a graph that needs no gates gave %+v", got)
	}
}

func TestLargeGraphComesByTerritory(t *testing.T) {
	t.Parallel()
	site := startSite(t, func(c *Config) { c.Limits.DrawnVertices = 10 })
	info := site.add(pathFile(30))
	site.get(info.page("")).want(http.StatusOK, `"large":true`)
	order, got := site.watch(info).show(1, "epsilon=4")
	if order != gatesOnly {
		t.Fatalf("the messages came as %s", order)
	}

	var all []int32
	for _, gate := range decodeAll[int32](got["3"].payload) {
		var territory struct {
			Vertices, Edges []int32
			Positions       []float32
		}
		site.get(info.page(fmt.Sprint("/data/territory?epsilon=4&gate=", gate))).want(http.StatusOK).decode(&territory)
		if n := len(territory.Vertices); len(territory.Positions) != 2*n || len(territory.Edges)/2 < n || len(territory.Edges)/2 > n+1 {
			t.Errorf("gate %d has the territory %+v", gate, territory)
		}
		all = append(all, territory.Vertices...)
	}
	if slices.Sort(all); len(all) != 30 || len(slices.Compact(all)) != 30 {
		t.Errorf("the territories hold %v", all)
	}
}

func TestNewRequestReleasesWork(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers)
	info := site.add(pathFile(9))
	wantWaiting := func(jobs float64) {
		t.Helper()
		waitUntil(t, fmt.Sprint(jobs, " jobs wait"), func() bool { return site.metric("gatemap_jobs_queued") == jobs })
	}
	first, second := site.watch(info), site.watch(info)
	first.ask(1, "epsilon=3")
	wantWaiting(2) // the gates and the original's layout
	second.ask(1, "epsilon=4")
	wantWaiting(3)
	first.ask(2, "epsilon=4")
	wantWaiting(2)
	first.WriteJSON(live.Request{Type: "idle"})
	second.Close()
	wantWaiting(0)
}

func TestSocketRefusesBadMessages(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.Limits.SocketMessageBytes = 100 })
	info := site.add(pathFile(3))
	long, odd := site.watch(info), site.watch(info)
	long.ask(1, strings.Repeat("x", 100))
	long.wantClosed(websocket.CloseMessageTooBig, "--max-socket-message")
	odd.WriteMessage(websocket.TextMessage, []byte("hello"))
	odd.wantClosed(websocket.CloseUnsupportedData, "JSON")

	site.get(info.page("/ws")).want(http.StatusBadRequest, "Upgrade")
	if _, status := dialSocket(t, site.url+"/g/unknown/ws", nil); status != http.StatusNotFound {
		t.Errorf("an unknown graph's socket answers %d", status)
	}
}

func TestStalledViewerSlowsNobody(t *testing.T) {
	t.Parallel()
	site := startSite(t)
	info := site.addGraph(graphtest.Generate("grid", 900, 1))
	const query = "epsilon=3&method=sample&layout=file"
	site.watch(info).show(1, query)

	// It asks and never reads, until the server can send it no more.
	stalled := site.watch(info)
	var sent float64
	waitUntil(t, "the socket is full", func() bool {
		for range 50 {
			stalled.SetWriteDeadline(time.Now().Add(time.Second))
			stalled.WriteJSON(live.Request{Type: "show", Request: 1, Query: query})
			time.Sleep(2 * time.Millisecond)
		}
		before := sent
		sent = site.metric("gatemap_socket_sent_bytes_total")
		return sent == before
	})
	if order, _ := site.watch(info).show(1, "epsilon=4&method=sample&layout=file"); !strings.HasSuffix(order, "6 done") {
		t.Errorf("another viewer got %s", order)
	}
	site.stop() // nor does it keep the server from stopping
}
