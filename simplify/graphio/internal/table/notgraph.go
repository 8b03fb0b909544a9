package table

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// otherTexts are kinds of text that splitting at spaces would turn into a plausible graph. A
// text is of a kind if most of its lines match.
var otherTexts = []struct {
	kind string
	line *regexp.Regexp
}{
	{"the error message of a failed download", regexp.MustCompile(`(?i)^(HTTP\S* |error:? (code:? )?)?([45]\d\d\b[-:. ]*)?(\w+ )?(not found|forbidden|unauthori[sz]ed|access denied|bad (request|gateway)|too many requests|rate limit|server error|service unavailable|gateway time-?out|invalid (request|token|username))\b[^,;\t]*$|^error( code)?:? \d{3,4}$|^(410:? gone|409:? conflict|451:? unavailable.*)$`)},
	{"a log", regexp.MustCompile(`^\W?(\w{3} )?(\d{4}[-/]\d\d|\d\d?[/.:]\d\d|\w{3} +\d+ \d\d:|\d{10}).*\b((?i:trace|debug|info|notice|warn|warning|error|fatal|critical)\b.|\w+\[\d+\]: )|^\W?(TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|CRITICAL)\W+\pL|^\S+ \S+ \S+ \[\d+/\w+/\d+:|^\w{3} +\d+ \d\d:\d\d:\d\d \S+ \S+: |^time="?\d`)},
	{"program code", regexp.MustCompile(`^(import|from \S+ import|def|class|function|const|var|let|return|package|func|library|print|SELECT|INSERT INTO|CREATE TABLE|DROP TABLE)[ (]\S.*[ (.=]|^import \w+$|^[\w.]+ *(=|<-|:=) *[\w.]+\(|^[\w.]+\(.*\);?$|^[{}]$|\) *[{:]$`)},
}

var (
	assignment = regexp.MustCompile(`^(?:export )?["']?([\pL_][\w.\-]*)["']? *(=|: |:$) *(.*)$`)
	// structure matches a section's heading in INI and TOML, and an item or a document mark in YAML.
	structure     = regexp.MustCompile(`^(\[\[?[\w. "-]+\]\]?|- \S.*|---|;.*)$`)
	sentenceEnd   = regexp.MustCompile(`\pL\pL["')]?[.?!…]["')]?( |$)|[。？！]`)
	shortSentence = regexp.MustCompile(`^\p{Lu}\p{Ll}*,?( \pL+,?)* \p{Ll}{2,}[.?!]$`)
	plainWord     = regexp.MustCompile(`^["'(]?\pL[\pL'’-]*[.,;:?!"')]*$`)
	commonWords   = cell.WordSet("the a an and or of to in on at is are was were be it this that for with as by not we you der die das und ist le la les et de el y que")
)

// notAGraph recognises prose, logs, settings and the like.
func notAGraph(t exhibit) reading {
	const enoughLines = 60
	rows, kind := t.sample.Rows[:min(len(t.sample.Rows), enoughLines)], ""
	if len(rows) == 0 || t.sample.boxed || t.sample.beforeRemark > 0 || t.Hint == AdjacencyList || t.Hint == SIF || t.namesEnds() && len(t.names) <= UsualWidth(t.body)+1 && isEven(t.body) {
		return reading{}
	}
	if every(rows, func(r row) bool { return cell.IsNumber(r.cell(0)) && cell.IsNumber(r.cell(1)) }) {
		return reading{}
	}
	for _, other := range otherTexts {
		if kind == "" && 2*count(rows, func(r row) bool { return other.line.MatchString(cell.Shorten(r.text, 500)) }) > len(rows) {
			kind = other.kind
		}
	}
	switch {
	case kind != "":
	case t.sample.spaced() && startsWithTime(rows) && !isEven(rows) && columnOf(rows, 3).count(cell.IsNumber) == 0:
		kind = "a log"
	case !t.namesEnds() && 2*count(rows, cutsBrackets) > len(rows):
		doubt := fmt.Sprintf("this looks like lists or tuples as a program prints them, and the brackets would become part of the ids: it starts %s; remove them, or write CSV", cell.Quote(rows[0].text))
		return reading{possible, doubt, "", asEdgeListAnyway()}
	case isSettings(rows):
		kind = "a settings file (TOML, YAML or INI)"
	case isProse(rows, t.sample.spaced()):
		kind = "prose"
	default:
		return reading{}
	}
	doubt := fmt.Sprintf("this looks like %s, not a graph: it starts %s", kind, cell.Quote(rows[0].text))
	return reading{possible, doubt, "", asEdgeListAnyway()}
}

func asEdgeListAnyway() []builder.Choice {
	return []builder.Choice{builder.Choose("as an edge list all the same", "from", EdgeList)}
}

// cutsBrackets reports whether one of a row's first two cells opens a bracket that a later one closes.
func cutsBrackets(r row) bool {
	return !strings.Contains(r.text, `"`) && slices.ContainsFunc([]string{r.cell(0), r.cell(1)}, func(text string) bool {
		return strings.Count(text, "(")+strings.Count(text, "[") > strings.Count(text, ")")+strings.Count(text, "]")
	}) && strings.ContainsAny(r.text, ")]")
}

// asMeasurements recognises a table with no two columns of ids, whose first ones hold fractions.
func asMeasurements(t exhibit) reading {
	if t.header == nil || len(t.body) < 3 || len(t.names) < 2 || NamedEnds(t.names).Rank > noEnds || len(endCandidates(t.layout)) > 1 {
		return reading{}
	}
	for i := range 2 {
		values := columnOf(t.body, i)
		if 2*values.count(isInexact) > len(values) && (overlap(t.body, 0, 1) == 0 || hasWord(t.name(i), attributeWords)) {
			doubt := "the column " + describeColumn(t.names, i) + " seems to hold measurements, and no two columns hold ids, so the table may hold no graph"
			return reading{possible, doubt, "", []builder.Choice{t.chooseEnds(0, 1)}}
		}
	}
	return reading{}
}

// asForeignTable recognises a table, perhaps in a document, in which nothing marks two columns as ends.
func asForeignTable(t exhibit) reading {
	const manyColumns = 5
	if t.header == nil || len(t.body) < 2 || NamedEnds(t.names).Rank > noEnds {
		return reading{}
	}
	candidates := endCandidates(t.layout)
	if len(candidates) < 2 || !t.sample.inDocument && len(candidates) < manyColumns {
		return reading{}
	}
	if _, _, shared := bestOverlap(t.body, candidates); shared > 0 || overlap(t.body, candidates[0], candidates[1]) > 0 {
		return reading{}
	}
	if _, e := judgeSides(t.layout, candidates[0], candidates[1]); e == clear {
		return reading{}
	}
	return reading{possible, "no two columns are named like the ends of edges or share a value, so the table may hold no graph", "", []builder.Choice{t.chooseEnds(candidates[0], candidates[1])}}
}

// isEven reports whether the rows have one width, but for a tenth.
func isEven(rows []row) bool {
	widths := map[int]int{}
	for _, r := range rows {
		widths[r.width]++
	}
	return len(rows) == 0 || 10*slices.Max(slices.Collect(maps.Values(widths))) >= 9*len(rows)
}

// isSettings tells "key: value" and "key = value" from adjacency lists, whose values are other
// keys or recur.
func isSettings(rows []row) bool {
	keys, values, structured, equals := valueSet{}, valueSet{}, 0, 0
	for _, r := range rows {
		if match := assignment.FindStringSubmatch(cell.Shorten(r.text, 500)); match != nil {
			keys[match[1]]++
			for _, value := range strings.FieldsFunc(match[3], func(c rune) bool { return c == ' ' || c == ',' }) {
				values[value]++
			}
			if match[2] == "=" {
				equals++
			}
		} else if structure.MatchString(r.text) {
			structured++
		}
	}
	assignments := 0
	for _, n := range keys {
		assignments += n
	}
	if assignments == 0 || 4*(assignments+structured) < 3*len(rows) || 3*values.shared(keys) > min(len(keys), len(values)) {
		return false
	}
	literals := values.count(func(value string) bool { return cell.IsBoolean([]byte(value)) || value[0] == '"' })
	mixed := values.count(cell.IsNumber) > 0 && !values.numeric()
	recurring := values.count(func(value string) bool { return values[value] > 1 })
	return equals > 0 || structured > 0 || literals > 0 || mixed || recurring == 0 && len(rows) > 1
}

// isProse looks for long lines of plain words, with sentence ends or the commonest words among them.
func isProse(rows []row, spaced bool) bool {
	long, total, common, ends := 0, 0, 0, 0
	for _, r := range rows {
		text, _, _ := strings.Cut(cell.Shorten(r.text, 2000), " # ")
		words := strings.Fields(text)
		plain := count(words, plainWord.MatchString)
		if plain >= 4 && 4*plain >= 3*len(words) || strings.Contains(text, "。") || shortSentence.MatchString(text) {
			long++
		}
		total, ends = total+len(words), ends+len(sentenceEnd.FindAllStringIndex(text, -1))
		common += count(words, func(word string) bool { return len(word) > 1 && commonWords[word] })
	}
	// In a table, a column of remarks or titles is no sign of prose.
	tabular := !spaced && isEven(rows) && 2*count(rows, func(r row) bool { return len(r.cells) > 1 && !strings.Contains(r.text, r.cells[0]+", ") }) > len(rows)
	heads, seconds := columnOf(rows, 0), columnOf(rows, 1)
	linked := len(heads) > 3 && 2*seconds.shared(heads) > len(seconds)
	return 2*long >= len(rows) && !tabular && !linked && (5*ends >= len(rows) || 8*common >= total)
}
