package ingest

import (
	"testing"

	"github.com/gatemap/gatemap/server/internal/store"
)

func TestOldDraftsMakeRoom(t *testing.T) {
	var d Drafts
	half := []store.Source{{Data: make([]byte, draftBytes/2)}}
	first, second, third := d.Add(half), d.Add(half), d.Add(half)
	if d.Find(first) != nil || d.Find(second) == nil || d.Find(third) == nil {
		t.Error("the oldest draft, and only that, should have gone")
	}
}
