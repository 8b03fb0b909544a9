package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// asSeveralTargets recognises rows that each name a vertex and several others, as the answers
// to a survey do.
func asSeveralTargets(t exhibit) reading {
	if widest(t.body) < 3 || t.namesEnds() {
		return reading{}
	}
	candidates := endCandidates(t.layout)
	if len(candidates) > 2 && candidates[0] > 0 && len(t.names) > 0 && !indexName.MatchString(t.name(0)) && !hasWord(t.name(0), attributeWords) {
		candidates = slices.Insert(candidates, 0, 0) // ids that count the rows
	}
	if len(candidates) < 3 || len(t.body) < 3 {
		return reading{}
	}
	found := reading{doubt: "each row seems to name a vertex and several of its neighbours"}
	for _, source := range []int{candidates[0], candidates[1], candidates[len(candidates)-1]} {
		targets, e := t.numberedTargets(source, candidates)
		if e == none {
			targets, e = t.listedTargets(source, candidates)
		}
		if e > found.evidence {
			found.evidence, found.choices = e, []builder.Choice{t.chooseEnds(source, targets...)}
			if t.header == nil && !recurs(t.body[:1], t.body[1:]) {
				found.choices[0].Settings["header"] = "yes"
			}
			found.notice = "Each row was read " + found.choices[0].Label + ". To use other columns, choose the source and target (--source, --target)."
		}
	}
	return found
}

// within reports whether most of column i's values are among the heads, in other rows.
func within(rows []row, i, heads int) bool {
	return 5*overlap(rows, i, heads) >= 3*len(columnOf(rows, i)) && len(columnOf(rows, i)) > 0 && 10*loops(rows, i, heads) <= len(rows)
}

// numberedTargets looks for names such as "friend1" and "friend2", after the source unless that is last.
func (t exhibit) numberedTargets(source int, candidates []int) (targets []int, e evidence) {
	stem := func(i int) string {
		words := nameWords(t.name(i))
		if bare := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return cell.IsNatural(word) || ordinalWords[word] }); len(bare) < len(words) {
			return strings.Join(bare, " ")
		}
		return ""
	}
	first := source + 1
	if source == candidates[len(candidates)-1] {
		first = 0
	}
	for i := first; i < min(len(t.names), maxNamedColumns); i++ {
		if stem(i) != "" && !hasWord(t.name(i), attributeWords) && (targets == nil && slices.Contains(candidates, i) || targets != nil && stem(i) == stem(targets[0])) {
			targets = append(targets, i)
		}
	}
	if len(targets) < 2 || stem(source) == stem(targets[0]) {
		return nil, none
	}
	numeric, alike := columnOf(t.body, targets[0]).numeric(), overlap(t.body, targets[0], targets[1]) > 0
	switch inside := within(t.body, targets[0], source) && within(t.body, targets[1], source); {
	case len(targets) == 2 && (hasWord(t.name(source), indexWords) && numeric || !inside): // "id,node1,node2"
		return nil, none
	case inside && !numeric:
		return targets, clear
	case inside || alike && !numeric:
		return targets, possible
	}
	return nil, none
}

var ordinalWords = cell.WordSet("first second third fourth fifth st nd rd th")

// listedTargets looks for several columns that refer to a column of distinct ids.
func (t exhibit) listedTargets(source int, candidates []int) (targets []int, e evidence) {
	heads := columnOf(t.body, source)
	if len(heads) < len(t.body) || !isEven(t.body) || NamedEnds(t.names).Rank > noEnds || t.header == nil && isSymmetric(t.body) {
		return nil, none
	}
	for _, i := range candidates {
		if i > source && within(t.body, i, source) && 3*len(columnOf(t.body, i)) >= len(heads) && (targets == nil || 10*loops(t.body, i, targets[0]) <= len(t.body)) {
			targets = append(targets, i)
		}
	}
	// Weights and ages fall among numbered ids by chance, so numbers need more support.
	if len(targets) < 2 || heads.numeric() && (len(targets) < 3 || len(t.body) < 6) {
		return nil, none
	}
	return targets, possible
}

// withOtherSource recognises a column named Source that says where each row came from.
func withOtherSource(t exhibit) reading {
	named := NamedEnds(t.names)
	if named.Rank != plainEnds || named.Source == named.Target-1 || overlap(t.body, named.Source, named.Target) > 0 {
		return reading{}
	}
	origins := columnOf(t.body, named.Source)
	for _, i := range slices.Backward(endCandidates(t.layout)) {
		if i == named.Source || i == named.Target || i >= len(t.names) || hasWord(t.name(i), labelWords) && !hasWord(t.name(i), idWords) || len(nameWords(t.name(i))) > 1 && (hasWord(t.name(i), sourceWords) || hasWord(t.name(i), targetWords)) {
			continue
		}
		values := columnOf(t.body, i)
		leads := i < min(named.Source, named.Target) && named.Source > named.Target && !hasWord(t.name(i), idWords) || i == named.Target-1 && 2*len(origins) < len(values)
		if values.numeric() == columnOf(t.body, named.Target).numeric() && len(origins) < len(t.body) && !origins.numeric() &&
			(leads && !countsRows(t.body, i) || overlap(t.body, i, named.Target) > 0) {
			doubt := fmt.Sprintf("the column %s shares no value with %s, and may say where each row came from", describeColumn(t.names, named.Source), describeColumn(t.names, named.Target))
			return reading{possible, doubt, "", []builder.Choice{t.chooseEnds(i, named.Target)}}
		}
	}
	return reading{}
}

func startsWithTime(rows []row) bool { return holdsTimes(rows, 0) }

func holdsTimes(rows []row, i int) bool {
	return len(rows) > 0 && every(rows, func(r row) bool { return cell.IsTime(r.cell(i)) })
}

// withLeadingTime recognises a list whose ends follow a time or the edge's number.
func withLeadingTime(t exhibit) reading {
	rows, first := t.body, 0
	for first < 2 && holdsTimes(rows, first) {
		first++
	}
	i := max(first, 1)
	if t.header != nil && (NamedEnds(t.names).Rank > noEnds || len(endCandidates(t.layout)) == 0 || endCandidates(t.layout)[0] != 0) ||
		UsualWidth(rows) < i+2 || len(readNotes(t.sample.comments).kind) > 0 {
		return reading{}
	}
	if first == 0 && !cell.IsNumber(rows[0].cell(0)) {
		return reading{}
	}
	lead, ends := columnOf(rows, 0), valuesOf(rows, i, i+2)
	later, earlier := likeness(rows, i, i+1), likeness(rows, 0, 1)
	plausible := ends.count(cell.IsFraction) == 0 && 20*loops(rows, i, i+1) <= len(rows)
	rated := every(rows, func(r row) bool { return entryAt(r, i+1) <= 5 }) // ratings fall among small ids by chance
	e := none
	switch {
	case first > 0 && (later > 0 || !columnOf(rows, i+1).numeric()):
		e = clear
	case first > 0, lead.numeric() && lead.count(cell.IsFraction) > 0 && plausible && earlier == 0 && later > 0:
		e = possible
	case len(rows) >= 8 && countsRows(rows, 0) && plausible && !rated && later >= 0.25 && columnOf(rows, 3).count(isInexact) > 0:
		e = possible // the edge's number, its ends and its length
	case !lead.numeric() || !ends.numeric() || len(rows) < 4 || later <= 2*earlier || !rises(rows):
	case isClock(lead, columnOf(rows, 1)) && ends.count(cell.IsFraction) == 0:
		if e = clear; later < 0.25 || rated && entryAt(rows[0], 0) < year1985 {
			e = possible
		}
	case plausible && !rated && len(lead) >= 3 && len(rows) >= 6 && later >= 0.5 && (earlier == 0 || len(rows) >= 8 && countsRows(rows, 0) && len(ends) > 5):
		e = possible
	}
	notice := fmt.Sprintf("Took %s and %s for the ends of each edge, and the first for a time. To use others, choose the source and target columns (--source, --target).",
		describeColumn(t.names, i), describeColumn(t.names, i+1))
	return reading{e, "the first column may be a time or the edge's number, rather than an end", notice, []builder.Choice{t.chooseEnds(i, i+1)}}
}

// rises reports whether the first column never falls.
func rises(rows []row) bool {
	return slices.IsSortedFunc(rows, func(a, b row) int {
		x, _ := cell.ParseEntry([]byte(a.cell(0)))
		y, _ := cell.ParseEntry([]byte(b.cell(0)))
		return cmp.Compare(x, y)
	})
}

const year1985 = 473_385_600 // in Unix time

// isClock reports whether numbers are Unix times or rise in steps of 5 or more, where the ids do neither.
func isClock(times, ids valueSet) bool {
	measure := func(values valueSet) (least, step int) {
		least = -1
		for value := range values {
			n, _ := cell.Natural(value)
			if least < 0 {
				least = n
			}
			for gap := max(n-least, least-n); gap != 0; {
				step, gap = gap, step%gap
			}
			least = min(least, n)
		}
		return least, step
	}
	earliest, step := measure(times)
	leastID, idStep := measure(ids)
	return len(times) >= 3 && step >= 5 && idStep < 5 || earliest > year1985 && leastID < year1985/100
}

// withSpacedNames recognises a list that has spaces both between its ids and inside them.
func withSpacedNames(t exhibit) reading {
	rows := t.body
	if !t.sample.spaced() || widest(rows) < 4 || t.namesEnds() || columnOf(rows, 0).numeric() {
		return reading{}
	}
	lateDict := slices.ContainsFunc(rows, func(r row) bool {
		i := slices.IndexFunc(r.cells, func(text string) bool { return text == "{}" || strings.HasPrefix(text, "{'") })
		return i > 2 && !slices.ContainsFunc(r.cells[2:i], cell.IsFraction)
	})
	// In "Ash Hill Ash Point", the first words recur in column 3, but do not tell the names apart.
	names, firstWords := valueSet{}, valueSet{}
	for _, r := range rows {
		names[r.cell(0)+" "+r.cell(1)], names[r.cell(2)+" "+r.cell(3)], firstWords[r.cell(0)], firstWords[r.cell(2)] = 1, 1, 1, 1
	}
	pairs := UsualWidth(rows) >= 4 && overlap(rows, 0, 1) == 0 && overlap(rows, 0, 2) > 0 && overlap(rows, 1, 3) > 0 && !columnOf(rows, 1).numeric() && len(names) > len(firstWords)
	if !lateDict && !pairs {
		return reading{}
	}
	return reading{possible, "the names seem to hold spaces, so the two ends cannot be told apart; write the file with a tab or a comma between them", "",
		[]builder.Choice{builder.Choose("with single words for ids all the same", "from", EdgeList)}}
}
