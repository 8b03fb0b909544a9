package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

var (
	// Any source word pairs with any target word.
	sourceWords = cell.WordSet("source src from origin orig sender quelle von origen origem origine fuente źródło источник départ 起点")
	targetWords = cell.WordSet("target tgt trg dst dest destination to receiver recipient ziel nach destino cible destinazione cel цель arrivée 终点")
	// pairedWords name ends only together.
	pairedWords = map[string][]string{
		"start": {"end", "stop"}, "head": {"tail"}, "parent": {"child"}, "caller": {"callee"}, "citing": {"cited"},
		"follower": {"followee", "followed", "following"}, "bait": {"prey"}, "subject": {"object"}, "ego": {"alter"},
		"winner": {"loser"}, "supplier": {"customer"}, "seller": {"buyer"}, "exporter": {"importer"}, "predator": {"prey"},
		"left": {"right"}, "u": {"v"}, "i": {"j"}, "a": {"b"}, "s": {"t"}, "1": {"2"},
	}
	// idWords are ignored in the name of an end, as in "FromNodeId".
	idWords = cell.WordSet("id ids key node vertex name")
	// indexWords name a column that numbers the rows.
	indexWords = cell.WordSet("id index idx row edge no nr n x")
	// attributeWords name attributes of an edge, never its ends.
	attributeWords = cell.WordSet(`weight weights length distance dist cost score value count capacity strength type kind
		interaction relation predicate date time timestamp datetime year month day hour duration at
		lat latitude lon lng long longitude x y z color colour size category class group port`)
	// nounWords are names of columns that are seldom names of vertices.
	nounWords = cell.WordSet(`id key name label node vertex v neighbor neighbour user person friend actor author character gene protein
		city station airport country item page company employee manager member parent child follower word term`)
)

var wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|\d+`)

// nameWords cuts "FromNodeId", "from_node_id" and "From node ID" alike.
func nameWords(name string) []string {
	words := wordPattern.FindAllString(name[:min(len(name), 80)], -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

func hasWord(name string, set map[string]bool) bool {
	return slices.ContainsFunc(nameWords(name), func(word string) bool { return set[word] })
}

// isHeaderName reports whether a cell is made of words that headers use.
func isHeaderName(cell string) bool {
	words := nameWords(cell)
	return len(words) > 0 && len(cell) > 1 && every(words, func(word string) bool {
		return nounWords[word] || attributeWords[word] || sourceWords[word] || targetWords[word]
	})
}

// An endsRank is the confidence that two column names denote an edge's ends.
type endsRank int

const (
	noEnds      endsRank = iota
	stemmedEnds          // "protein1" and "protein2"
	PairedEnds           // "u" and "v", "node1" and "node2"
	plainEnds            // "source" and "target", "FromNodeId" and "ToNodeId"
)

type endColumns struct {
	Source, Target int
	Rank           endsRank
	rivals         int // other pairs of names that could be ends
}

// maxNamedColumns bounds the search for pairs among the columns.
const maxNamedColumns = 100

// NamedEnds returns the highest-ranked pair of names, and the first of a tie.
func NamedEnds(names []string) (best endColumns) {
	if start, end := neo4jColumn(names, "START_ID"), neo4jColumn(names, "END_ID"); start >= 0 && end >= 0 {
		return endColumns{Source: start, Target: end, Rank: plainEnds}
	}
	words := make([][]string, min(len(names), maxNamedColumns))
	for i := range words {
		words[i] = nameWords(names[i])
	}
	pairs := 0
	for i := range words {
		for j := range words {
			rank := rankEnds(words[i], words[j])
			if rank > noEnds {
				pairs++
			}
			if rank > best.Rank || rank == best.Rank && len(words[i]) < len(words[best.Source]) && rank > noEnds {
				best = endColumns{Source: i, Target: j, Rank: rank}
			}
		}
	}
	best.rivals = max(0, pairs-1)
	return best
}

// rankEnds looks for two names that differ in one word, the one that says which end.
func rankEnds(source, target []string) endsRank {
	if len(source) != len(target) {
		return noEnds
	}
	rank, stemmed := noEnds, false
	for i, word := range source {
		switch {
		case word == target[i] && attributeWords[word], word != target[i] && rank != noEnds:
			return noEnds
		case word == target[i]:
			stemmed = stemmed || !idWords[word]
		case sourceWords[word] && targetWords[target[i]]:
			rank = plainEnds
		case slices.Contains(pairedWords[word], target[i]) && (word != "1" || len(source) > 1):
			rank = PairedEnds
		default:
			return noEnds
		}
	}
	if stemmed {
		return min(rank, stemmedEnds)
	}
	return rank
}

// idColumn returns the column whose name best suits a vertex's id, or -1, and
// whether that name is no more than "id" or "key".
func idColumn(names []string) (column int, plain bool) {
	if i := neo4jColumn(names, "ID"); i >= 0 {
		return i, true
	}
	for rank, wanted := range []string{"id", "key", "nodeid", "vertexid", "node", "vertex", "name", "sharedname", "label"} {
		for i, name := range names {
			if strings.Join(nameWords(name), "") == wanted {
				return i, rank < 4
			}
		}
	}
	return -1, false
}

var indexName = regexp.MustCompile(`^(|Unnamed: 0|\.\.\.1)$`)

var (
	// neo4jID matches the name of an id's column in Neo4j's import tables, with its role and id space.
	neo4jID   = regexp.MustCompile(`:((?:START_|END_)?ID)(?:\((.*)\))?(?:\{.*\})?$`)
	neo4jType = regexp.MustCompile(`(?i)^(.+):(int|long|float|double|boolean|byte|short|char|string|point|\w*date\w*|\w*time|duration|\w+\[\])(\{.*\})?$`)
)

func neo4jColumn(names []string, role string) int {
	return slices.IndexFunc(names, func(name string) bool {
		return strings.Contains(name, ":"+role) && neo4jID.MatchString(name)
	})
}

// cutNeo4jType splits "km:float", in a table of Neo4j.
func cutNeo4jType(name string, neo4j bool) (bare, typeName string) {
	if match := neo4jType.FindStringSubmatch(name); neo4j && match != nil {
		return match[1], match[2]
	}
	return name, ""
}
