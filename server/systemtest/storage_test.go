//go:build unix

package systemtest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func (t trial) saveView(n node, id, query string) (code string, err error) {
	answer, err := n.Do(t.ctx, http.MethodPost, "/g/"+id+"/data/saved", "application/json", strings.NewReader(`{"query":"`+query+`"}`))
	var saved struct{ Code string }
	json.Unmarshal(answer, &saved)
	return saved.Code, err
}

func TestViewersCannotUseUpTheUploadersRoom(test *testing.T) {
	eachStore(test, func(t trial, storeFlag string) {
		const limit = 256 << 10
		viewer := t.start("serve", storeFlag, "--max-storage", fmt.Sprint(limit), "--upload-token", "secret")
		uploader := viewer
		uploader.Token = "secret"
		u := t.upload(uploader, 1000)
		owner := viewer
		owner.Token = u.OwnerToken

		// Saved views meet a limit, which leaves the owner some room and harms no view.
		var codes []string
		var err error
		for err == nil && len(codes) < 100 {
			var code string
			if code, err = t.saveView(viewer, u.ID, "select="+randomText(300)+"&ballast="+randomText(100_000)); err == nil {
				codes = append(codes, code)
			}
		}
		t.wantStatus(err, http.StatusInsufficientStorage, "--max-saved-views")
		if len(codes) < 2 {
			t.Fatalf("only %d views fitted, so their unknown parameters were kept", len(codes))
		}
		_, err = t.saveView(owner, u.ID, "select="+randomText(300))
		t.must(err)

		// Results meet none: old ones are evicted, and come back the same.
		stretched := func(i int) []byte {
			gates, err := viewer.Await(t.ctx, u.API(fmt.Sprintf("/gates?epsilon=3&stretch=1.%03d", i)))
			t.must(err)
			return gates
		}
		first, before := stretched(1), t.metric(viewer, "gatemap_stored_bytes")
		stretched(2)
		each := t.metric(viewer, "gatemap_stored_bytes") - before
		for i := range limit/int(each) + 1 {
			stretched(3 + i)
		}
		if grown := t.metric(viewer, "gatemap_stored_bytes") - before; grown > limit/4 {
			t.Errorf("one graph's results take %v bytes of %d", grown, limit)
		}

		// Uploads take the room of results too.
		for err = nil; err == nil; {
			_, err = uploader.Upload(t.ctx, graphtest.Generate("road", 1000, 1))
		}
		t.wantStatus(err, http.StatusInsufficientStorage, "--max-storage")
		graphs := t.listGraphs(storeFlag)
		if size := graphs[len(graphs)-1].Bytes; graphs[0].Bytes > 2*size+limit/32 {
			t.Errorf("an upload of %d bytes was refused while the viewed graph held %d", size, graphs[0].Bytes)
		}
		for _, g := range graphs[1:] {
			t.command("graphs", "delete", g.ID, storeFlag)
		}
		if !bytes.Equal(stretched(1), first) {
			t.Error("an evicted result came back changed")
		}

		path := u.API("/gates?epsilon=3&saved=" + codes[0])
		_, err = viewer.Await(t.ctx, path)
		t.must(err)
		t.command("graphs", "delete-views", u.ID, storeFlag)
		_, err = viewer.Get(t.ctx, path)
		t.wantStatus(err, http.StatusNotFound, "no saved view")
		_, err = t.saveView(viewer, u.ID, "select="+randomText(300))
		t.must(err)
	})
}

func TestKilledUploadLeavesNoFile(test *testing.T) {
	t, temporary := newTrial(test), test.TempDir()
	t.env = []string{"TMPDIR=" + temporary}
	server := t.start("serve", "--data", t.TempDir())
	body, sending := io.Pipe()
	defer sending.Close()
	form := multipart.NewWriter(sending)
	go server.UploadForm(t.ctx, form.FormDataContentType(), body)
	file, err := form.CreateFormFile("file", "private.txt")
	t.must(err)
	// This is more than the sockets' buffers and the server's hold, so some of it is on disk.
	_, err = file.Write(bytes.Repeat([]byte("alice bob\n"), 4<<20))
	t.must(err)
	server.Kill()
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("the temporary folder holds %v (%v)", left, err)
	}
}

func TestLargeUploadIsReadWhole(test *testing.T) {
	t := newTrial(test)
	server := t.start("serve", "--data", t.TempDir())
	mediaType, form := csvForm("source,target\n" + strings.Repeat(strings.Repeat("a", 500)+",b\n", 10_000) + "b,last\n")
	if u, err := server.UploadForm(t.ctx, mediaType, form); err != nil || u.Nodes != 3 {
		t.Errorf("got %+v, %v", u, err)
	}
}

func TestHealthFollowsWrites(test *testing.T) {
	eachStore(test, func(t trial, storeFlag string) {
		roomy := t.start("serve", storeFlag, "--workers", "0")
		u := t.upload(roomy, 1000)
		full := t.start("serve", storeFlag, "--workers", "0", "--max-storage", "5KiB")
		_, err := full.Get(t.ctx, "/healthz")
		t.wantStatus(err, http.StatusServiceUnavailable, "--max-storage")
		_, err = full.Get(t.ctx, "/healthz?check=read")
		t.must(err)
		t.command("graphs", "delete", u.ID, storeFlag)
		_, err = full.Get(t.ctx, "/healthz")
		t.must(err)
	})
}
