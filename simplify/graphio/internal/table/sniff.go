package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

const (
	sniffLines = 200
	// headerScore puts a separator that finds a header above any that does not.
	headerScore = sniffLines
)

var (
	separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*$`)
	// spacedNumbers matches a line that starts with two numbers and space between.
	spacedNumbers = regexp.MustCompile(`^-?[\d.]+[ \t]+-?[\d.]+([ \t]|$)`)
	// spacedEdge matches other lines whose commas separate nothing: they have a
	// dictionary, a decimal comma or tuples.
	spacedEdge = regexp.MustCompile(`^([^\s,;]+ +([^\s,;]+ +)?\{.*\}|[^\s,;]+ +[^\s,;]+ +-?\d+,\d+|\([^()]*,[^()]*\) +\(.*)$`)
	// barredPair matches two ids that both hold bars, as those of UniProt do.
	barredPair = regexp.MustCompile(`^[^\s|]+(\|[^\s|]+)+ +[^\s|]+\|\S`)
	// rule matches a line that is drawn across a table.
	rule         = regexp.MustCompile(`^[|+]?( *:?[-=]+:? *[|+])+ *:?[-=]+:? *[|+]?$`)
	singleQuoted = regexp.MustCompile(`^'[^']*'\s*[,;|\s]\s*'[^']*'`)
)

// sniffDialect finds the separator. A tab, semicolon, comma or bar wins, in
// that order, if it cuts the most lines and at least half; otherwise spaces do.
func sniffDialect(b *builder.Builder, h source.Head) Dialect {
	lines := contentLines(h.Text, sniffLines)
	share := func(matches func([]byte) bool) float64 {
		return float64(count(lines, matches)) / float64(max(1, len(lines)))
	}
	d := Dialect{Separator: Spaces, SingleQuotes: share(singleQuoted.Match) >= 0.5}
	if chosen := b.Options.Separator; chosen != "" && !b.ReadingNodes {
		if d.Separator = chosen[0]; len(chosen) > 1 {
			d.long = chosen
		}
		return d
	}
	if b.Options.Format != EdgeList && boxHeader(lines) >= 0 {
		return Dialect{Separator: '|', boxed: true}
	}
	if len(lines) > 0 {
		if match := separatorLine.FindSubmatch(lines[0]); match != nil {
			d.Separator = match[1][0]
			return d
		}
	}
	if len(lines) > 0 && bytes.HasPrefix(h.Text, []byte("# source\ttarget")) && bytes.ContainsRune(lines[0], '\t') {
		return Dialect{Separator: '\t'} // as gatemap writes it, whatever its cells hold
	}
	mayBeSpaced := b.Options.Format != CSV || b.ReadingNodes
	if len(lines) > 0 && slices.Contains([]string{"id", "name"}, strings.ToLower(string(lines[0]))) {
		mayBeSpaced = false // a header of one column
	}
	if mayBeSpaced && !b.ReadingNodes && slices.Contains([]string{"", EdgeList}, b.Options.Format) && b.Hint != SIF && b.Hint != AdjacencyList {
		if before := cellsBeforeRemark(lines, b.Options.Format == EdgeList); before > 0 {
			return Dialect{Separator: Spaces, beforeRemark: before}
		}
	}
	best := 0
	for _, separator := range []byte(separators) {
		candidate := d
		candidate.Separator = separator
		score := cutLines(lines, candidate)
		if score > 0 && namesEnds(lines, candidate) {
			score += headerScore
		}
		if score > best {
			d.Separator, best = separator, score
		}
	}
	spaced, colons := d, d
	spaced.Separator, colons.Separator, colons.long = Spaces, ':', "::"
	switch {
	case best < len(lines) && evenWidth(lines, colons) > 1 && !every(lines, hasScopedNames):
		return colons
	case !mayBeSpaced && best == 0:
		d.Separator = ','
	case !mayBeSpaced:
	case best <= headerScore && share(spacedEdge.Match) > 0.5:
		d.Separator = Spaces
	case d.Separator == '|' && best <= headerScore && evenWidth(lines, spaced) > 1 && (best < len(lines) || share(barredPair.Match) > 0.5):
		d.Separator = Spaces
	case d.Separator == '\t' && tabsAreSpaces(lines):
		d.Separator = Spaces
	case d.Separator != '\t' && best <= headerScore && share(spacedNumbers.Match) > 0.5,
		2*best < cutLines(lines, spaced):
		d.Separator = Spaces
	}
	if d.Separator == Spaces && isAligned(lines) {
		d.Separator = wideSpaces
	}
	d.hardSpaces = d.Separator == Spaces && hasHardSpaces(lines)
	return d
}

// hasHardSpaces reports whether no-break spaces stand between ids, as in text copied from a web
// page, rather than inside them: most of the words that they join also occur alone.
func hasHardSpaces(lines [][]byte) bool {
	alone, joined := valueSet{}, valueSet{}
	for _, line := range lines {
		for _, word := range cutLine(line, Dialect{Separator: Spaces}) {
			parts, set := strings.Split(word, string(noBreakSpace)), alone
			if len(parts) > 1 {
				set = joined
			}
			for _, part := range parts {
				set[part]++
			}
		}
	}
	noOthers := every(lines, func(line []byte) bool { return !bytes.ContainsAny(line, " \t") })
	return len(joined) > 0 && (noOthers || 2*joined.shared(alone) > len(joined))
}

// escapesQuotes reports whether some line can be cut only if backslashes escape quotes, as in
// the exports of MySQL and Spark.
func escapesQuotes(text []byte, d Dialect) bool {
	if !bytes.Contains(text, []byte(`\"`)) {
		return false
	}
	plain, escaping := Splitter{Dialect: d}, Splitter{Dialect: d}
	escaping.backslashes = true
	for line := range bytes.Lines(text) {
		if line = cell.Trim(line); !bytes.Contains(line, []byte(`\"`)) {
			continue
		}
		// In gatemap's own tables an open quote is a cell of several lines.
		if closed := plain.cut(line); plain.fellBack || !closed && !IsWritten(text) && escaping.cut(line) {
			return true
		}
	}
	return false
}

// boxHeader returns the line that heads a drawn table, or -1.
func boxHeader(lines [][]byte) int {
	for i := 1; i < len(lines); i++ {
		if bytes.IndexByte(lines[i], '-') >= 0 && bytes.ContainsRune(lines[i-1], '|') && rule.Match(lines[i]) {
			return i - 1
		}
	}
	return -1
}

// evenWidth returns the number of cells in every line, or 0 if that varies.
func evenWidth(lines [][]byte, d Dialect) (width int) {
	for _, line := range lines {
		n := len(cutLine(line, d))
		if width != 0 && n != width {
			return 0
		}
		width = n
	}
	return width
}

// hasScopedNames recognises "a::f b::g", whose colons are inside the ids.
func hasScopedNames(line []byte) bool {
	words := bytes.Fields(line)
	return len(words) > 1 && bytes.Contains(words[0], []byte("::")) && bytes.Contains(words[1], []byte("::"))
}

// contentLines returns the first lines that are not blank and, if there are
// such, not comments either.
func contentLines(text []byte, most int) (lines [][]byte) {
	var comments [][]byte
	for line := range bytes.Lines(text) {
		line = bytes.Trim(line[:min(len(line), 16<<10)], " \n")
		if len(cell.Trim(line)) == 0 {
			continue
		}
		if len(lines) > 1 && footnote.Match(line) {
			continue
		}
		if source.IsComment(line) {
			comments = append(comments[:min(len(comments), most-1)], line)
		} else if lines = append(lines, line); len(lines) == most {
			break
		}
	}
	if lines == nil {
		return comments
	}
	return lines
}

// cutLine splits one line, and treats an unclosed quote as a final cell.
func cutLine(line []byte, d Dialect) []string {
	s := Splitter{Dialect: d}
	if !s.cut(line) {
		s.Cells = append(s.Cells, []byte(`"`))
	}
	return ToStrings(s.Cells)
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// cutLines counts the lines that the dialect cuts outside any pair of quotes.
func cutLines(lines [][]byte, d Dialect) int {
	return count(lines, func(line []byte) bool {
		if bytes.IndexByte(line, '"') >= 0 {
			line = quotedText.ReplaceAllLiteral(line, []byte("_"))
		}
		return len(cutLine(line, d)) > 1
	})
}

// namesEnds reports whether the dialect finds a header, which outweighs any
// number of titles and of lines inside quoted cells.
func namesEnds(lines [][]byte, d Dialect) bool {
	return slices.ContainsFunc(lines[:min(len(lines), maxTitles)], func(line []byte) bool {
		names := cutLine(line, d)
		return len(names) > 1 && names[0] == "id" || NamedEnds(names).Rank == plainEnds
	})
}

// tabsAreSpaces reports whether a file with tabs separates some cells by spaces
// instead, as files do that were edited by hand.
func tabsAreSpaces(lines [][]byte) bool {
	untabbed, spacedNames := false, false
	for _, line := range lines {
		cells := cutLine(line, Dialect{Separator: '\t'})
		if len(cells) == 1 {
			untabbed = untabbed || strings.Contains(cells[0], " ")
			continue
		}
		if spacedNumbers.Match(line) && slices.ContainsFunc(cells[:2], spacedNumbers.MatchString) {
			return true
		}
		spacedNames = spacedNames || slices.ContainsFunc(cells, func(cell string) bool { return cell == "" || strings.Contains(cell, " ") })
	}
	return untabbed && !spacedNames
}

// isAligned reports whether the columns are aligned with runs of spaces: splitting there gives
// every line the same width, and splitting at each space does not.
func isAligned(lines [][]byte) bool {
	narrow, wide := map[int]bool{}, map[int]bool{}
	for _, line := range lines {
		cells := cutLine(line, Dialect{Separator: wideSpaces})
		if slices.ContainsFunc(cells, spacedNumbers.MatchString) {
			return false
		}
		narrow[len(cutLine(line, Dialect{Separator: Spaces}))], wide[len(cells)] = true, true
	}
	return len(wide) == 1 && !wide[1] && len(narrow) > 1
}

func count[T any](items []T, matches func(T) bool) (n int) {
	for _, item := range items {
		if matches(item) {
			n++
		}
	}
	return n
}

func ToStrings(cells [][]byte) []string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = string(cell)
	}
	return texts
}

// separators are the usual ones, in the order that breaks a tie.
const separators = "\t;,|"

// SeparatorOf returns the separator that a header has most of, or else a comma.
func SeparatorOf(header []byte) byte {
	best := byte(',')
	for _, c := range []byte(separators) {
		if bytes.Count(header, []byte{c}) > bytes.Count(header, []byte{best}) {
			best = c
		}
	}
	return best
}
