package web

import (
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/gatemap/gatemap/internal/samples"
	"github.com/gatemap/gatemap/internal/words"
)

// A Graph is a stored graph as a page lists it.
type Graph struct {
	ID, Name         string
	Vertices, Edges  int
	Created, Expires time.Time // Expires is zero for never
}

func (g Graph) path(suffix string) string { return "/g/" + g.ID + suffix }

func sizes(vertices, edges int) string {
	return words.Count(vertices, "vertex", "vertices") + " · " + words.Count(edges, "edge", "edges")
}

func day(t time.Time) string { return t.UTC().Format("2 Jan 2006") }

// A HomePage offers the upload, the samples and this browser's graphs.
type HomePage struct {
	Site    Site
	Hero    Hero
	Samples []samples.Sample
	Graphs  []Graph
	// Locked says that this browser has yet to give the upload token.
	Locked    bool
	MaxUpload int64
	// Problem is what stopped an upload, and Pasted the text that the user would otherwise lose.
	Problem, Pasted string
	Deleted         bool
}

// A Hero is the sample that shows what the product does.
type Hero struct {
	samples.Sample
	// Deprecated: the page no longer shows these.
	Vertices, Gates, Epsilon int
}

func samplePicture(site Site, s samples.Sample, query string) string {
	return site.URL("/samples/" + s.Slug + "/picture.svg?" + query)
}

// A SettingsPage lets a graph's owner rename it, set its expiry or delete it.
type SettingsPage struct {
	Site       Site
	Graph      Graph
	OwnerToken string
	HasColumns bool
	Saved      bool
	Problem    string
}

// A ClaimPage asks for a graph's owner token.
type ClaimPage struct {
	Site    Site
	Graph   Graph
	Problem string
}

// A ProblemPage explains a request that failed, or whose answer is not ready.
type ProblemPage struct {
	Site         Site
	Status       int
	Message      string
	GraphMissing bool
}

// head sets the page to refresh while its work is still running.
func (p ProblemPage) head() Head {
	if p.Status == http.StatusAccepted {
		return Head{Title: p.title(), Styles: []string{"pages.css"}, Refresh: true}
	}
	return pageHead(p.title())
}

func (p ProblemPage) title() string {
	switch {
	case p.GraphMissing:
		return "No graph at this link"
	case p.Status == http.StatusAccepted:
		return "Working on it"
	case p.Status == http.StatusNotFound:
		return "Not found"
	case p.Status == http.StatusTooManyRequests, p.Status == http.StatusServiceUnavailable:
		return "Try again shortly"
	}
	return "That did not work"
}

// Sentence turns an error's message into a sentence. A first word that may be a
// name, such as a file's, keeps its case.
func Sentence(message string) string {
	first, _, _ := strings.Cut(message, " ")
	if r, size := utf8.DecodeRuneInString(message); size > 0 && !slices.ContainsFunc([]rune(first), isNotLetter) {
		message = string(unicode.ToUpper(r)) + message[size:]
	}
	return strings.TrimSuffix(message, ".") + "."
}

func isNotLetter(r rune) bool { return !unicode.IsLetter(r) }

func pageHead(title string, styles ...string) Head {
	return Head{Title: title, Styles: append([]string{"pages.css"}, styles...), Script: "home", PaintAfterScript: true}
}
