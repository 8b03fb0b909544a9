package pages

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/ingest"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/gatemap/gatemap/web"
)

// Uploads takes the home page's form and serves the column picker.
type Uploads struct {
	Home
	Intake *ingest.Intake
	drafts ingest.Drafts
}

// Submit takes the home page's form. A file with one reading goes straight
// to the viewer, and a table that is ambiguous or failed to the column picker.
func (p *Uploads) Submit(c echo.Context) error {
	ctx := c.Request().Context()
	err := p.Intake.Receive(c, func(u ingest.Upload) error {
		reading := ingest.ReadingOf(c)
		imported, err := p.Intake.Read(ctx, u, reading)
		if ingest.Mendable(err) != nil {
			if sources, _ := u.Sources(); sources != nil {
				return p.redirect(c, "/import/"+p.drafts.Add(sources)+reading.Query())
			}
		}
		if err != nil {
			return err
		}
		record, _, err := p.Intake.Keep(ctx, u, reading, imported, store.NewGraph{OwnerToken: p.Access.BrowserToken(c)})
		if err != nil {
			return err
		}
		if record.HasSources && imported.Table != nil && imported.Table.Assumed {
			return p.redirect(c, "/g/"+record.ID+"/import")
		}
		return p.redirect(c, results.Path(record.ID, ""))
	})
	if err != nil {
		return p.sendHome(c, err, c.Request().PostForm.Get("text"))
	}
	return nil
}

// Draft is the column picker for a table that could not be read.
func (p *Uploads) Draft(c echo.Context) error {
	code := c.Param("draft")
	sources := p.drafts.Find(code)
	if sources == nil {
		return p.sendHome(c, problem.New(http.StatusNotFound, "that upload is no longer held; choose the file again"), "")
	}
	u, page := ingest.UploadOf(sources), web.ImportPage{Action: "/import/" + code, Reading: ingest.ReadingOf(c)}
	return p.pickColumns(c, u, page, func(imported *graphio.Import) (store.Record, error) {
		record, _, err := p.Intake.Keep(c.Request().Context(), u, page.Reading, imported, store.NewGraph{OwnerToken: p.Access.BrowserToken(c)})
		if err == nil {
			p.drafts.Remove(code)
		}
		return record, err
	})
}

// Reread is the column picker for a stored table. Another reading is
// another graph, since a link never changes its picture. The first one stays,
// because its link may have been shared even if nobody has opened it.
func (p *Uploads) Reread(c echo.Context, old store.Record) error {
	ctx := c.Request().Context()
	if !old.HasSources {
		return problem.New(http.StatusNotFound, "this graph has no columns to choose: it did not come from a table, or the file was too large to keep")
	}
	sources, err := p.Store.Sources(ctx, old.ID)
	if err != nil {
		return err
	}
	u := ingest.UploadOf(sources)
	page := web.ImportPage{Action: "/g/" + old.ID + "/import", Reading: ingest.ReadingOf(c), Stored: true}
	if page.Reading == (web.Reading{}) {
		page.Reading = ingest.DetailsOf(old).Reading
	}
	return p.pickColumns(c, u, page, func(imported *graphio.Import) (store.Record, error) {
		if g, err := p.Store.Graph(ctx, old.ID); err != nil || sameGraph(g, imported.Graph) {
			return old, err
		}
		record, _, err := p.Intake.Keep(ctx, u, page.Reading, imported, store.NewGraph{Name: old.Name, Expires: old.Expires, OwnerToken: p.Access.BrowserToken(c)})
		return record, err
	})
}

func sameGraph(a, b *graph.Graph) bool {
	first, errA := a.MarshalBinary()
	second, errB := b.MarshalBinary()
	return errA == nil && errB == nil && bytes.Equal(first, second)
}

// pickColumns shows what a reading gives. A POST that reads cleanly goes to accept, and on to the viewer.
func (p *Uploads) pickColumns(c echo.Context, u ingest.Upload, page web.ImportPage, accept func(*graphio.Import) (store.Record, error)) error {
	if err := p.Access.CheckUploader(c); err != nil {
		return p.sendHome(c, err, "")
	}
	page.Site, page.FileName = p.site(c), u[0].Name
	imported, err := p.Intake.Read(c.Request().Context(), u, page.Reading.Applicable())
	if err != nil {
		var status int
		status, page.Problem = problem.Explain(p.Log, err)
		if failure := ingest.Mendable(err); failure != nil {
			page.Table, page.BadRow, page.Problem = failure.Table, failure.BadRow, failure.Error()
		}
		if question, ok := errors.AsType[*graphio.Question](err); ok {
			page.Problem, page.Doubt = question.Doubt, &web.Doubt{Offers: p.offers(c.Request().Context(), u, page.Reading, question.Choices)}
		}
		return sendPage(c, status, web.Import(page))
	}
	if httpio.IsRead(c.Request()) {
		page.Table, page.Import = imported.Table, imported
		return sendPage(c, http.StatusOK, web.Import(page))
	}
	record, err := accept(imported)
	if err != nil {
		return err
	}
	return p.redirect(c, results.Path(record.ID, ""))
}

// countingTime bounds the reading that a question's counts may take in all.
const countingTime = 5 * time.Second

// offers counts the vertices and edges that each choice gives.
func (p *Uploads) offers(ctx context.Context, u ingest.Upload, reading web.Reading, choices []graphio.Choice) (offers []web.Offer) {
	ctx, cancel := context.WithTimeout(ctx, countingTime)
	defer cancel()
	for _, choice := range choices {
		offer := web.Offer{Label: choice.Label, Reading: reading.With(choice)}
		if imported, err := p.Intake.Read(ctx, u, offer.Reading.Applicable()); err == nil {
			offer.Vertices, offer.Edges = imported.Graph.NumVertices(), imported.Graph.NumEdges()
		}
		offers = append(offers, offer)
	}
	return offers
}
