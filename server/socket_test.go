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

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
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

func (s testSocket) ask(request uint32, query string) {
	s.t.Helper()
	if err := s.WriteJSON(live.Request{Type: "show", Request: request, Query: query, Width: 1000, Height: 700}); err != nil {
		s.t.Fatal(err)
	}
}

// A testAnswer is all that the server sent for one request.
type testAnswer struct {
	// order holds the types of the messages, except progress and rough pictures.
	order string
	facts live.Facts
	// failure is the message of an error.
	failure string
	*picture.Picture
	payload []byte
	roughs  []*picture.Picture
}

// show asks for a view and reads until it is done or has failed.
func (s testSocket) show(request uint32, query string) (a testAnswer) {
	s.t.Helper()
	s.ask(request, query)
	for !strings.HasSuffix(a.order, "done") && !strings.HasSuffix(a.order, "error") {
		messageType, data, err := s.ReadMessage()
		if err == nil && messageType == websocket.TextMessage {
			err = a.addText(request, data)
		} else if err == nil && binary.LittleEndian.Uint32(data[4:]) == request {
			err = a.addPicture(data[12] == 1, data[16:])
		}
		if err != nil {
			s.t.Fatal(err)
		}
	}
	a.order = strings.TrimSpace(a.order)
	return a
}

func (a *testAnswer) addText(request uint32, text []byte) error {
	var m struct {
		live.Reply
		live.Facts
		Message string
	}
	err := json.Unmarshal(text, &m)
	if m.Request == request && m.Type != "progress" {
		a.order, a.failure = a.order+" "+m.Type, m.Message
		if m.Type == "gates" {
			a.facts = m.Facts
		}
	}
	return err
}

func (a *testAnswer) addPicture(final bool, payload []byte) error {
	p, err := servertest.DecodePicture(payload)
	if final {
		a.order, a.Picture, a.payload = a.order+" picture", p, payload
	} else {
		a.roughs = append(a.roughs, p)
	}
	return err
}

// see is show for a view that must succeed.
func (s testSocket) see(query string) testAnswer {
	s.t.Helper()
	a := s.show(1, query)
	if a.order != "gates picture done" {
		s.t.Fatalf("%s: the messages came as %s: %s", query, a.order, a.failure)
	}
	return a
}

// shown returns the marks that one side draws, by id.
func shown(p *picture.Picture, side int) map[string]picture.Mark {
	marks := map[string]picture.Mark{}
	for _, m := range p.Marks {
		if m.Radius[side] > 0 {
			marks[m.ID] = m
		}
	}
	return marks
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

func TestSocketSendsAView(t *testing.T) {
	t.Parallel()
	site, g := working.visit(t), graphtest.Generate("mesh", 100, 1)
	info, oracle := site.addGraph(g), graphtest.AllPairs(g)
	got := site.watch(info).see("epsilon=3")
	if !got.Whole || len(got.Marks) != g.NumVertices() || len(got.Edges) != g.NumEdges() {
		t.Fatalf("got %d marks and %d edges", len(got.Marks), len(got.Edges))
	}
	vertex := func(place int32) int32 { return got.Marks[place].Vertex }
	for _, e := range got.Edges {
		if oracle.Distance[vertex(e.From)][vertex(e.To)] != 1 {
			t.Fatalf("%+v is no edge", e)
		}
	}
	var gates []int32
	for _, m := range got.Marks {
		if m.Role == picture.Gate {
			gates = append(gates, m.Vertex)
		}
	}
	slices.Sort(gates)
	facts := got.facts
	if _, uncovered := oracle.Uncovered(gates, 3); uncovered || *facts.Epsilon != 3 || facts.Gates != len(gates) || facts.Links != len(got.Links) || facts.Level != nil {
		t.Errorf("%d gates, described as %+v", len(gates), facts)
	}
	for _, l := range got.Links {
		if want := oracle.Distance[vertex(l.From)][vertex(l.To)]; l.Weight != float32(want) {
			t.Fatalf("%+v should weigh %d", l, want)
		}
	}
	for _, m := range got.Marks {
		from := oracle.Distance[m.Vertex]
		if m.Role != picture.Gate && slices.ContainsFunc(gates, func(gate int32) bool { return from[gate] < from[vertex(m.Gate)] }) {
			t.Fatalf("vertex %d is not in the territory of a nearest gate", m.Vertex)
		}
	}
	if again := site.watch(info).see("epsilon=3&view=both&sheet=table"); !slices.Equal(again.payload, got.payload) {
		t.Error("a second viewer got another picture")
	}
}

func TestSocketOutlivesAnError(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	socket := site.watch(site.add(pathFile(9)))
	for i, test := range [][2]string{
		{"epsilon=1", "at least 2"}, {"length=km", "km"}, {"layout=file", "coordinates"}, {"level=auto&layout=file", "coordinates"}, {"level=7", "no level 7"},
	} {
		if got := socket.show(uint32(i+2), test[0]); !strings.Contains(got.failure, test[1]) {
			t.Errorf("%s: the error is %q", test[0], got.failure)
		}
	}
	socket.WriteMessage(websocket.TextMessage, []byte(`{"type": "show", "request": 9, "query": "epsilon=3", "have": []}`))
	if _, text, _ := socket.ReadMessage(); !strings.Contains(string(text), "reload") {
		t.Errorf("a page from before the map was told %s", text)
	}
	if got := socket.see("epsilon=20"); got.facts.UngatedVertices != 9 {
		t.Errorf("a graph that needs no gates gave %+v", got.facts)
	}
}

func TestSocketLearnsOfDeletion(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(9))
	silent, socket := site.watch(info), site.watch(info)
	socket.see("epsilon=3")
	site.do(http.MethodDelete, info.api(""), "", "Authorization", "Bearer "+info.OwnerToken).want(http.StatusNoContent)
	socket.wantClosed(live.CloseGone, "deleted")
	silent.wantClosed(live.CloseGone, "deleted")
}

func TestTerritoriesCoverTheGraph(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(30))
	var all []int32
	for _, gate := range shown(site.watch(info).see("epsilon=4").Picture, picture.Gates) {
		var territory struct {
			Vertices, Edges []int32
			Positions       []float32
		}
		site.get(info.page(fmt.Sprint("/data/territory?epsilon=4&gate=", gate.Vertex))).want(http.StatusOK).decode(&territory)
		if n := len(territory.Vertices); len(territory.Positions) != 2*n || len(territory.Edges)/2 < n || len(territory.Edges)/2 > n+1 {
			t.Errorf("gate %s has the territory %+v", gate.ID, territory)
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
			stalled.WriteJSON(live.Request{Type: "show", Request: 1, Query: query, Width: 1000, Height: 700})
			time.Sleep(2 * time.Millisecond)
		}
		before := sent
		sent = site.metric("gatemap_socket_sent_bytes_total")
		return sent == before
	})
	site.watch(info).see("epsilon=4&method=sample&layout=file")
	site.stop() // nor does it keep the server from stopping
}
