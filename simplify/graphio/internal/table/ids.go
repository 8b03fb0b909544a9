package table

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// This file holds the doubts about an edge table's ids: whether two that look alike are one
// vertex, and whether one is a list of several.

var (
	// personWords and thingWords name kinds of vertex that are numbered separately.
	personWords = cell.WordSet("user customer member student author actor person people employee player voter reader buyer client patient visitor listener developer director")
	thingWords  = cell.WordSet(`movie film item product book song track artist album course class paper article event club group tag page post business venue
		store order recipe ingredient gene disease drug term word doc document project skill team company repo board game video question place hotel restaurant`)
	// roleWords name one end by its relation to the other, so both are of one kind.
	roleWords = cell.WordSet(`friend follower followee followed following parent child manager boss supervisor mentor advisor reports reply ref reference referrer
		cited citing neighbor neighbour other partner peer contact next prev previous related similar linked link who whom sender receiver caller callee trustee
		owner spouse father mother opponent winner loser home away coauthor co alter target source adjacent follows cites knows likes trusts depends dependency prerequisite in out first second`)
)

// kindOf returns what a column's name says that its ids stand for, as "user" for "userId".
func kindOf(name string) (kind string, saysID bool) {
	if match := neo4jID.FindStringSubmatch(name); match != nil {
		return match[2], true
	}
	words := nameWords(name)
	bare := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return idWords[word] || indexWords[word] || word == "number" })
	kind = strings.Join(bare, " ")
	for _, known := range []map[string]bool{personWords, thingWords} {
		for _, suffix := range []string{"id", "s"} {
			if stem, cut := strings.CutSuffix(kind, suffix); cut && known[stem] {
				return stem, true
			}
		}
	}
	return kind, len(bare) < len(words)
}

// judgeSides returns the kinds of the two ends by their names, and the evidence that they differ.
func judgeSides(l layout, source, target int) (kinds [2]string, e evidence) {
	if max(source, target) >= len(l.names) {
		return kinds, none
	}
	first, second := l.name(source), l.name(target)
	a, aSaysID := kindOf(first)
	b, bSaysID := kindOf(second)
	related := func(word string) bool {
		return roleWords[word] || len(word) > 5 && strings.HasSuffix(word, "ed") || sourceWords[word] || targetWords[word] || attributeWords[word] && !thingWords[word]
	}
	switch kinds = [2]string{a, b}; {
	case a == "" || b == "" || a == b:
	case neo4jID.MatchString(first):
		return kinds, clear
	case NamedEnds([]string{first, second}).Rank > noEnds || NamedEnds([]string{second, first}).Rank > noEnds:
	case personWords[a] && personWords[b], slices.ContainsFunc(strings.Fields(a+" "+b), related), hasWord(a, cell.WordSet(b)):
	case !columnOf(l.body, source).numeric() || !columnOf(l.body, target).numeric():
	case personWords[a] && thingWords[b] || thingWords[a] && personWords[b]:
		return kinds, clear
	case aSaysID && bSaysID || thingWords[a] && thingWords[b] || loops(l.body, source, target) > 0:
		return kinds, possible
	}
	return kinds, none
}

// chooseSides gives the ids of each mode a prefix, if the two modes number their vertices separately.
func (t *edgeTable) chooseSides() {
	kinds, e := judgeSides(t.layout, t.source, t.targets[0])
	if e == none {
		kinds = [2]string{"left", "right"}
	}
	switch choice := t.Options.TwoMode; {
	case choice == builder.No:
		return
	case t.notes.bipartite:
		t.Noticef(`The graph is bipartite and numbers each side from 1, so its ids were made "left 1", "right 1" and so on.`)
	case choice == builder.Yes:
	case e == clear && !t.literal && columnOf(t.body, t.source).shared(columnOf(t.body, t.targets[0])) > 0:
		assumef(t.Builder, "The two columns number different things, so their ids were made %q, %q and so on. If a number means one vertex in both, set two modes to no (--two-mode no).",
			cell.Shorten(kinds[0], 40)+" 1", cell.Shorten(kinds[1], 40)+" 1")
	default:
		return
	}
	t.sides = [2]string{kinds[0] + " ", kinds[1] + " "}
}

// askOfSides asks if columns that may number different things turn out to share an id.
func (t *edgeTable) askOfSides() {
	if _, e := judgeSides(t.layout, t.source, t.targets[0]); e == none || t.sides[0] != "" || t.Options.TwoMode != builder.Auto {
		return
	}
	const both = builder.AsSource | builder.AsTarget
	if v := slices.IndexFunc(t.Roles(), func(r builder.Role) bool { return r&both == both }); v >= 0 {
		t.Ask(fmt.Sprintf("the id %s is in both %s and %s, which seem to number different things", cell.Quote(t.IDs()[v]), describeColumn(t.names, t.source), describeColumn(t.names, t.targets[0])),
			builder.Choose("with separate vertices for each column", "two-mode", "yes"), builder.Choose("with one vertex for each id", "two-mode", "no"))
	}
}

// mergeWholeNumbers makes one vertex of "12" and "12.0", if every id is a whole number. With "1.1"
// or a word among them they are names, such as versions.
func (t *edgeTable) mergeWholeNumbers() {
	if !t.numbered || t.keyed != nil {
		return
	}
	dotted := 0
	for _, id := range t.IDs() {
		if strings.IndexByte(id, '.') >= 0 {
			dotted++
		}
	}
	if t.quotedReal || dotted == 0 || dotted == t.NumVertices() {
		return
	}
	bare := func(id string) string { return strings.TrimPrefix(strings.TrimPrefix(id, t.sides[0]), t.sides[1]) }
	if every(t.IDs(), func(id string) bool { return isWholeNumber(bare(id)) }) {
		example := bare(t.IDs()[slices.IndexFunc(t.IDs(), func(id string) bool { return strings.Contains(id, ".") })])
		t.Noticef("Every id is a whole number, so %s and the like were read without their decimals. To keep ids as written, read an edge list (--from edgelist).", cell.Quote(example))
		ids := t.IDs()
		t.RenameVertices(func(v int32) string {
			id := ids[v]
			whole, _ := cell.WholeNumber(bare(id))
			return strings.TrimSuffix(id, bare(id)) + whole
		})
	}
}

// roundedID matches a long number as a spreadsheet shows and saves it.
var roundedID = regexp.MustCompile(`^\d[.,]\d{1,5}E\+[1-9]\d$`)

// askOfRoundedIDs stops at ids that have lost digits, since that merges vertices.
func (t *edgeTable) askOfRoundedIDs() {
	if v := slices.IndexFunc(t.IDs(), func(id string) bool { return len(id) > 6 && id[len(id)-3] == '+' && roundedID.MatchString(id) }); v >= 0 {
		t.Ask(fmt.Sprintf("a spreadsheet seems to have rounded long ids such as %s, which merges vertices; export them again as text", cell.Quote(t.IDs()[v])),
			builder.Choose("with the ids as written", "from", EdgeList))
	}
}

// listItems splits a list in a cell, which may be written as Python does.
func listItems(text, separator string) (items []string) {
	bracketed := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	if bracketed {
		text = text[1 : len(text)-1]
	}
	for item := range strings.SplitSeq(text, separator) {
		if item = strings.TrimSpace(item); bracketed {
			item = strings.Trim(item, `'"`)
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// askOfLists asks if ids seem to be lists of other ids. That is never clear: "a|b" may be the
// name of a hybrid, or of a state.
func (t *edgeTable) askOfLists() {
	if t.Options.Split != "" {
		return
	}
	t.askOfSpacedLists()
	var compound []int32
	for v, id := range t.IDs() {
		if len(compound) < 10*SampleRows && mayBeList(id) {
			compound = append(compound, int32(v))
		}
	}
	if compound == nil {
		return
	}
	roles := t.Roles()
	for _, separator := range []string{"|", ";", ","} {
		if example := t.findList(compound, roles, separator); example != "" {
			t.Ask(fmt.Sprintf("the cell %s may be a list of vertices, separated by %q", cell.Quote(example), separator), listChoices(separator)...)
		}
	}
}

// askOfSpacedLists asks if most targets with spaces are made of other ids. Names hold spaces so
// often that less is no evidence.
func (t *edgeTable) askOfSpacedLists() {
	sources, lists, spaced, example := columnOf(t.body, t.source), 0, 0, ""
	for _, text := range slices.Sorted(maps.Keys(columnOf(t.body, t.targets[0]))) {
		if items := listItems(text, " "); len(items) > 1 {
			if spaced++; !sources.has(text) && every(items, func(id string) bool { return t.Find([]byte(id)) >= 0 }) {
				lists, example = lists+1, cmp.Or(example, text)
			}
		}
	}
	if lists > 1 && 2*lists > spaced {
		t.Ask(fmt.Sprintf("the cell %s may be a list of vertices, separated by spaces", cell.Quote(example)), listChoices("space")...)
	}
}

func listChoices(separator string) []builder.Choice {
	return []builder.Choice{builder.Choose("with an edge for each name in a list", "split", separator), builder.Choose("with each cell as one name", "split", "no")}
}

// mayBeList is several times as fast as strings.ContainsAny on short ids.
func mayBeList(id string) bool {
	for i := range len(id) {
		if id[i] == '|' || id[i] == ';' || id[i] == ',' {
			return true
		}
	}
	return false
}

// findList returns an id that is probably a list, or "". The items of lists are ids elsewhere,
// or recur at different positions, and a list is seldom both a source and a target.
func (t *edgeTable) findList(compound []int32, roles []builder.Role, separator string) (example string) {
	lists, atBothEnds, wholly, items, known := 0, 0, 0, 0, 0
	knownLater, longest := 0, 0
	position, moved, first := map[string]int{}, valueSet{}, ""
	var allRoles builder.Role
	for _, v := range compound {
		id := t.IDs()[v]
		parts := listItems(id, separator)
		if len(parts) < 2 {
			continue
		}
		found := count(parts, func(part string) bool { return t.Find([]byte(part)) >= 0 })
		lists, items, known, first, allRoles = lists+1, items+len(parts), known+found, cmp.Or(first, id), allRoles|roles[v]
		if found == len(parts) {
			wholly, example = wholly+1, cmp.Or(example, id)
		}
		if roles[v]&builder.AsSource != 0 && roles[v]&builder.AsTarget != 0 {
			atBothEnds++
		}
		longest = max(longest, len(parts))
		for i, part := range parts {
			if i > 0 && t.Find([]byte(part)) >= 0 {
				knownLater++
			}
			if at, seen := position[part]; seen && at != i && !cell.IsNumber(part) {
				moved[part]++
			}
			position[part] = i
		}
	}
	oneSided := allRoles == builder.AsSource || allRoles == builder.AsTarget
	switch {
	case lists == 0 || 4*atBothEnds >= lists:
	case wholly > 0 && 3*known >= items, oneSided && separator != "," && (lists > 1 && 2*known >= items || 8*known >= items && (knownLater > 0 || longest > 2)):
		return cmp.Or(example, first)
	case oneSided && len(moved) >= 2 && 5*len(moved) >= len(position), oneSided && strings.HasPrefix(first, "['"):
		return first
	}
	return ""
}
