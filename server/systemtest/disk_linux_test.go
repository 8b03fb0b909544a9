package systemtest

import (
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
)

// smallDisk returns a folder on a file system of 8 MiB. Only a process in a
// namespace of its own can mount one without privileges, so the test runs again
// in such a child, and the parent gets false.
func (t trial) smallDisk() (dir string, inChild bool) {
	const variable = "GATEMAP_TEST_DISK"
	if dir := os.Getenv(variable); dir != "" {
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=8m"); err != nil {
			t.Skipf("cannot mount a small disk: %v", err)
		}
		return dir, true
	}
	child := exec.CommandContext(t.ctx, os.Args[0], "-test.v", "-test.run", "^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+t.TempDir(), binaryVariable+"="+binary)
	child.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	output, err := child.CombinedOutput()
	switch {
	case child.Process == nil:
		t.Skipf("cannot make a namespace for a small disk: %v", err)
	case err != nil:
		t.Fatalf("%v\n%s", err, output)
	case strings.Contains(string(output), "--- SKIP"):
		t.Skipf("%s", output)
	}
	return "", false
}

// uploadUntilFull returns the uploads that were acknowledged before the first refusal.
func (t trial) uploadUntilFull(server node) (uploads []servertest.Upload) {
	t.Helper()
	g := graphtest.Generate("random", 15_000, 1)
	for range 200 {
		u, err := server.Upload(t.ctx, g)
		if err != nil {
			if servertest.Status(err) != http.StatusInsufficientStorage || !strings.Contains(err.Error(), "disk is full") {
				t.Fatalf("got %v; want to hear that the disk is full", err)
			}
			return uploads
		}
		uploads = append(uploads, u)
	}
	t.Fatal("the disk never filled")
	return nil
}

func (t trial) checkUnharmed(server node, uploads []servertest.Upload) {
	t.Helper()
	_, err := server.Get(t.ctx, "/healthz?check=read")
	t.must(err)
	for _, u := range uploads {
		_, err := server.Get(t.ctx, u.API(""))
		t.must(err)
	}
}

func TestDiskFilledByUploadsLeavesRoomToRestartAndDelete(test *testing.T) {
	t := newTrial(test)
	dir, inChild := t.smallDisk()
	if !inChild {
		return
	}
	server := t.start("serve", "--data", dir)
	uploads := t.uploadUntilFull(server)
	if len(uploads) < 2 {
		t.Fatalf("only %d uploads fitted", len(uploads))
	}
	t.must(server.Stop())

	server = t.start("serve", "--data", dir)
	t.checkUnharmed(server, uploads)
	for _, u := range append(uploads, t.uploadUntilFull(server)...) {
		server.Token = u.OwnerToken
		_, err := server.Do(t.ctx, http.MethodDelete, u.API(""), "", nil)
		t.must(err)
	}
	t.upload(server, slowVertices)
}

func TestDiskFilledByAnotherProgramHarmsNothing(test *testing.T) {
	t := newTrial(test)
	dir, inChild := t.smallDisk()
	if !inChild {
		return
	}
	server := t.start("serve", "--data", dir)
	u := t.upload(server, 500)
	want := t.picture(server, u, "epsilon=3")
	ballast := filepath.Join(dir, "ballast")
	fill := func() int64 {
		if err := os.WriteFile(ballast, make([]byte, 8<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("filling the disk: %v", err)
		}
		info, err := os.Stat(ballast)
		t.must(err)
		return info.Size()
	}
	fill()

	for _, restart := range []bool{false, true} {
		if restart {
			const logIndexBytes = 32 << 10 // the least that SQLite needs to read
			t.must(os.Remove(ballast))
			t.must(server.Stop()) // which removes the log, and the room in it
			t.must(os.Truncate(ballast, fill()-logIndexBytes))
			server = t.start("serve", "--data", dir)
		}
		if uploads := t.uploadUntilFull(server); len(uploads) > 0 {
			t.Errorf("%d uploads were acknowledged", len(uploads))
		}
		if _, err := t.view(server, u, "epsilon=4").Finish(nil); err == nil || !strings.Contains(err.Error(), "disk is full") {
			t.Errorf("a new view gave %v; want to hear that the disk is full", err)
		}
		if _, err := server.Get(t.ctx, "/healthz"); servertest.Status(err) != http.StatusServiceUnavailable || !strings.Contains(err.Error(), "disk is full") {
			t.Errorf("/healthz gave %v; want 503 and the cause", err)
		}
		t.checkUnharmed(server, []servertest.Upload{u})
		if t.picture(server, u, "epsilon=3") != want {
			t.Error("a stored view has changed")
		}
	}
	if !strings.Contains(server.Log(), "could not start the workers") {
		t.Error("the log does not say that the workers are waiting for room")
	}

	t.must(os.Remove(ballast))
	_, err := server.Get(t.ctx, "/healthz")
	t.must(err)
	t.picture(server, u, "epsilon=5")
	t.picture(server, t.upload(server, 100), "epsilon=3")
	t.must(server.Stop())
	t.checkIntegrity(dir)
}
