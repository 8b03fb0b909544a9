package builder

import (
	"strconv"
	"strings"
	"testing"
)

func TestIDsOfEveryLength(t *testing.T) {
	var table IDTable
	id := func(i int) []byte { return []byte(strings.Repeat("x", i%20) + strconv.Itoa(i/20)) }
	for i := range 5000 {
		if known := table.find(id(i)); known >= 0 || int(table.add(id(i))) != i {
			t.Fatalf("%s is taken for number %d", id(i), known)
		}
	}
	for i := range 5000 {
		if v := table.find(id(i)); int(v) != i {
			t.Fatalf("%s has the number %d, want %d", id(i), v, i)
		}
	}
}
