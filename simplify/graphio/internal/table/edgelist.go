package table

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// listNotes are what the comments of SNAP and KONECT say about an edge list.
type listNotes struct {
	kind      string // KONECT's
	direction builder.Direction
	bipartite bool
	edges     int
}

var (
	konectKind  = regexp.MustCompile(`^(sym|asym|bip)(\s+\w+)?$`)
	konectCount = regexp.MustCompile(`^(\d+)\s+\d+\s+\d+$`)
	snapCount   = regexp.MustCompile(`^Nodes: \d+\s+Edges: (\d+)`)
)

func readNotes(comments []row) (notes listNotes) {
	for i, comment := range comments {
		if kind := konectKind.FindStringSubmatch(comment.text); kind != nil {
			notes.kind, notes.bipartite = kind[1], kind[1] == "bip"
			notes.direction = builder.Stated(kind[1] == "asym")
		}
		if word, _, more := strings.Cut(comment.text, " "); more && (word == "Directed" || word == "Undirected") {
			notes.direction = builder.DirectionNamed(word)
		}
		counts := snapCount.FindStringSubmatch(comment.text)
		if i > 0 && konectKind.MatchString(comments[i-1].text) {
			counts = konectCount.FindStringSubmatch(comment.text)
		}
		if counts != nil {
			notes.edges, _ = cell.Natural(counts[1])
		}
	}
	return notes
}

func isDict(text []byte) bool {
	return string(text) == "{}" || bytes.HasPrefix(text, []byte("{'")) && bytes.HasSuffix(text, []byte("}"))
}

// dictItems yields the keys and values of a Python dictionary, as written.
func dictItems(dict []byte, yield func(key string, value []byte)) {
	var key []byte
	var mark byte
	start, depth := 1, 0
	for i := 1; i < len(dict); i++ {
		switch c := dict[i]; {
		case mark != 0 && c == '\\':
			i++
		case mark != 0:
			if c == mark {
				mark = 0
			}
		case c == '\'' || c == '"':
			mark = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case depth > 0 && (c == ')' || c == ']' || c == '}'):
			depth--
		case depth == 0 && c == ':':
			key, start = cell.Trim(dict[start:i]), i+1
		case depth == 0 && (c == ',' || c == '}') && key != nil:
			yield(strings.Trim(string(key), `'"`), cell.Trim(dict[start:i]))
			key, start = nil, i+1
		}
	}
}

var numpyScalar = regexp.MustCompile(`^np\.\w+\((.*)\)$`)

func storeDict(b *builder.Builder, row int32, dict []byte) {
	dictItems(dict, func(key string, value []byte) {
		if bytes.HasPrefix(value, []byte("np.")) {
			value = numpyScalar.ReplaceAll(value, []byte("$1"))
		}
		if a := b.EdgeData.Named(key); len(value) >= 2 && (value[0] == '\'' || value[0] == '"') {
			a.SetText(row, value[1:len(value)-1])
		} else {
			a.Set(row, value)
		}
	})
}
