package table

import (
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// This file reads tables with a row for each vertex, in which a column such as parent_id
// refers to other rows.

var (
	// referenceWords name a column that refers to another row of the same table.
	referenceWords = cell.WordSet(`parent parentid pid father mother manager boss supervisor mentor advisor referrer reply next prev previous
		predecessor successor depends prerequisite friend neighbor neighbour spouse ` + plurals)
	pluralReferences = cell.WordSet(plurals)
	// parentWords refer to a row whatever the rows stand for, so no other column can be meant.
	parentWords = cell.WordSet("parent parentid next prev previous reply")
	countWords  = cell.WordSet("count number num n total is has")
)

const plurals = "parents reports predecessors dependencies prerequisites friends neighbors neighbours"

// namesReference accepts "manager", "reports to" and "parent_task_id", but not "friend count".
func namesReference(name string) bool {
	words := nameWords(name)
	if !hasWord(name, referenceWords) {
		return false
	}
	last := words[len(words)-1]
	return referenceWords[last] && !hasWord(name, countWords) || idWords[last] || last == "to" || last == "on" || last == "code"
}

// isReference goes by the column's name, except that plain numbers under "friends" are counts.
func isReference(l layout, i int) bool {
	if !namesReference(l.name(i)) {
		return false
	}
	return !hasWord(l.name(i), pluralReferences) || len(nameWords(l.name(i))) > 1 || !columnOf(l.body, i).all(cell.IsNatural)
}

// isKey reports whether every row has a value of its own in column i. A column named id may
// repeat a few, for vertices with two parents.
func isKey(l layout, i int) bool {
	id, plain := idColumn(l.names)
	return len(l.body) > 1 && (len(columnOf(l.body, i)) == len(l.body) || i == id && plain && repeatsFew(l.body, i))
}

func repeatsFew(rows []row, i int) bool { return 10*len(columnOf(rows, i)) >= 7*len(rows) }

// referred counts the distinct ids in column i, and those among them that are another row's key.
func referred(l layout, i, key int) (known, all int) {
	if 2*loops(l.body, i, key) > len(l.body) {
		return 0, 0
	}
	keys, ids := columnOf(l.body, key), valueSet{}
	for text := range columnOf(l.body, i) {
		items := []string{text}
		if !keys.has(text) {
			items = strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(`|;,[]' `, c) })
		}
		for _, id := range items {
			if whole, ok := cell.WholeNumber(id); ok && !keys.has(id) {
				id = whole
			}
			if keys.has(id) || !cell.IsBlank(id) && !isRootMark(id) {
				ids[id]++
			}
		}
	}
	return ids.shared(keys), len(ids)
}

func isRootMark(id string) bool { return id == "0" || id == "-1" }

// asReferences recognises columns that refer to a key column, where the table would otherwise
// pass for one of vertices or have other ends.
func asReferences(t exhibit) reading {
	ofVertices := t.header != nil && isVertexTable(t.layout)
	if NamedEnds(t.names).Rank > noEnds || len(t.names) < 3 && !ofVertices {
		return reading{}
	}
	const firstColumns = 3
	var doubtful reading
	for key := range min(len(t.names), firstColumns) {
		if !isKey(t.layout, key) || isReference(t.layout, key) || indexName.MatchString(t.name(key)) {
			continue
		}
		named, unsure := t.referencesTo(key)
		if len(named) > 0 && (ofVertices || key > 0 || named[0] > 1) {
			return t.withReferences(key, named)
		}
		if ofVertices && len(unsure) > 0 && doubtful.evidence == none {
			doubt := "the column " + describeColumn(t.names, unsure[0]) + " may hold the ids of other rows"
			doubtful = reading{possible, doubt, "", []builder.Choice{t.chooseEnds(key, unsure[0])}}
		}
	}
	return doubtful
}

// referencesTo returns the columns whose names and values both refer to the key column, and
// those of which only one does.
func (t exhibit) referencesTo(key int) (named, unsure []int) {
	for i := range min(len(t.names), maxNamedColumns) {
		switch {
		case i == key:
		case isReference(t.layout, i):
			if known, all := referred(t.layout, i, key); known > 0 && (3*known >= all || !t.sample.complete) {
				named = append(named, i)
			} else if all > 0 && !t.sample.complete { // the rows that it names may come later
				unsure = append(unsure, i)
			}
		case !hasWord(t.name(i), labelWords) && !columnOf(t.body, i).numeric() && within(t.body, i, key): // numbers agree by chance
			unsure = append(unsure, i)
		}
	}
	return named, unsure
}

// withReferences is clear unless another column of ids may be meant, as in "id,user_id,friend_id".
func (t exhibit) withReferences(key int, references []int) reading {
	first := references[0]
	r := reading{clear, "it is unclear which column " + describeColumn(t.names, first) + " refers to", "", []builder.Choice{t.chooseEnds(key, references...)}}
	r.notice = "Each row was read as a vertex, and " + r.choices[0].Label + ". To read only the vertices, choose that format (--from nodes-csv)."
	for _, i := range endCandidates(t.layout) {
		if i == key || i >= len(t.names) || slices.Contains(references, i) || hasWord(t.name(first), parentWords) || hasWord(t.name(i), labelWords) {
			continue
		}
		if _, saysID := kindOf(t.name(i)); saysID && overlap(t.body, i, first) > 0 {
			r.evidence, r.choices = possible, append(r.choices, t.chooseEnds(i, first))
		}
	}
	return r
}

// A keyedTable is what an edge table adds if each row is a vertex too. A row may then refer to
// nothing, as a root does.
type keyedTable struct {
	key        int
	attributes *columnStore
	keys       valueSet // of the sample
	wholeKeys  bool     // whether they are all integers
	rootMark   string   // "0" or "-1", once a row has used it for no vertex
}

// findKey returns nil unless one end is a key that the others refer to.
func (t *edgeTable) findKey(s *Sample) *keyedTable {
	key, references := t.source, t.targets
	if len(t.targets) == 1 && isReference(t.layout, t.source) {
		key, references = t.targets[0], []int{t.source}
	}
	if t.literal || t.sides[0] != "" || key >= len(t.names) || !isKey(t.layout, key) || !every(references, func(i int) bool { return isReference(t.layout, i) }) {
		return nil
	}
	k := &keyedTable{key: key, keys: columnOf(t.body, key)}
	id, _ := idColumn(t.names)
	hasRoot := len(references) == 1 && slices.ContainsFunc(t.body, func(r row) bool { return cell.IsBlank(r.cell(references[0])) && !k.keys.has(r.cell(references[0])) })
	if known, _ := referred(t.layout, references[0], key); !hasRoot && (id < 0 || key > max(id, 0)) || known == 0 && s.complete {
		return nil
	}
	k.wholeKeys = k.keys.all(isWholeNumber)
	k.attributes = newColumnStore(&t.VertexData, s, t.layout, append([]int{key}, references...)...)
	return k
}

// refersToNothing reports whether a cell other than the key is empty or a mark, and no row's key.
func (k *keyedTable) refersToNothing(b *builder.Builder, id []byte) bool {
	text := string(id)
	if whole, ok := cell.WholeNumber(text); ok {
		text = whole
	}
	if k.keys.has(text) || k.keys.has(string(id)) || !cell.IsMissing(id) && !isRootMark(text) {
		return false
	}
	if isRootMark(text) {
		k.rootMark = text
		b.Noticef("No row has the id %s, so a reference to it was read as none. If it is a vertex, read an edge list (--from edgelist).", text)
	}
	return true
}

// addVertex adds the row's own vertex, with its attributes.
func (k *keyedTable) addVertex(b *builder.Builder, cells [][]byte) {
	if k.rootMark != "" && string(cells[k.key]) == k.rootMark {
		b.Failf("rows far above refer to the id %s, which was taken to mean none; move this row to the top", k.rootMark)
	}
	k.attributes.store(b.Vertex(k.spelling(cells[k.key])), cells)
}

// spelling returns "12" for "12.0", as a data frame writes a column of ids that has gaps.
func (k *keyedTable) spelling(id []byte) []byte {
	if whole, ok := cell.WholeNumber(string(id)); ok && k.wholeKeys {
		return []byte(whole)
	}
	return id
}
