//go:build unix

package systemtest

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
)

func TestSIGTERMDrainsRequestsAndJobs(test *testing.T) {
	t, dir := newTrial(test), test.TempDir()
	first := t.start("serve", "--data", dir)
	slow := t.upload(first, slowVertices)

	// This upload is half sent when the signal comes.
	mediaType, form := servertest.Form(graphtest.Generate("road", 5000, 1))
	body, sending := io.Pipe()
	var late servertest.Upload
	uploaded := make(chan error)
	go func() {
		var err error
		late, err = first.UploadForm(t.ctx, mediaType, body)
		uploaded <- err
	}()
	_, err := sending.Write(form[:len(form)/2])
	t.must(err)
	viewer := t.view(first, slow, "epsilon=3")
	t.awaitRoughFrame(viewer)

	stopped := make(chan error)
	go func() { stopped <- first.Stop() }()
	for !strings.Contains(first.Log(), `"stopping"`) && t.ctx.Err() == nil {
		time.Sleep(5 * time.Millisecond)
	}
	_, err = sending.Write(form[len(form)/2:])
	t.must(err)
	sending.Close()
	t.must(<-uploaded)
	if _, err := viewer.Finish(nil); !websocket.IsCloseError(err, websocket.CloseGoingAway) {
		t.Errorf("the viewer got %v; want to be told that the server is going away", err)
	}
	t.must(<-stopped)
	if strings.Contains(first.Log(), `"level":"ERROR"`) {
		t.Error("the shutdown logged an error")
	}

	second := t.start("serve", "--data", dir)
	t.picture(second, slow, "epsilon=3")
	t.picture(second, late, "epsilon=3")
	if lost := t.metric(second, "gatemap_jobs_lost_total"); lost != 0 {
		t.Errorf("%v jobs were neither finished nor handed back", lost)
	}
}
