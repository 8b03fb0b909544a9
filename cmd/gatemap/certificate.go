package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/spf13/cobra"
)

const certificateVersion = 1

// A certificateFile is a [simplify.Certificate] with the input's ids.
type certificateFile struct {
	Version    int             `json:"certificate"`
	Epsilon    int             `json:"epsilon"`
	Length     string          `json:"length,omitempty"`
	Directed   bool            `json:"directed"`
	LowerBound int             `json:"lower_bound"`
	Whole      int32           `json:"whole"`
	Pairs      []certifiedPair `json:"pairs"`
}

type certifiedPair struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Share int32  `json:"share"`
}

// checkCertificatePath finds the faults in --certificate before any long work.
func checkCertificatePath(path, resultPath string, o view.Options) error {
	switch {
	case o.Level != "":
		return usagef("--certificate cannot be used with --level; give an epsilon")
	case filepath.Clean(path) == filepath.Clean(resultPath):
		return usagef("--certificate and --output must name different files")
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fileError("write", path, err)
	}
	return nil
}

func writeCertificate(w io.Writer, r *pipeline.Results) error {
	file := certificateFile{
		Version: certificateVersion, Epsilon: r.Epsilon, Length: r.Graph.Measure().Source, Directed: r.Directed,
		LowerBound: r.LowerBound, Whole: r.Certificate.Whole, Pairs: make([]certifiedPair, len(r.Certificate.Pairs)),
	}
	for i, p := range r.Certificate.Pairs {
		file.Pairs[i] = certifiedPair{r.Graph.ID(p.From), r.Graph.ID(p.To), p.Share}
	}
	return writeJSONLine(w, file)
}

// readCertificate gives r the certificate at path. Where the result and the
// certificate state different bounds, the higher is the one to be proven.
func readCertificate(cmd *cobra.Command, path string, r *pipeline.Results) error {
	reader, err := open(cmd, path)
	if err != nil {
		return err
	}
	defer reader.Close()
	var file certificateFile
	switch err := json.NewDecoder(reader).Decode(&file); {
	case file.Version > certificateVersion:
		return fmt.Errorf("%s is a certificate of version %d, and this release reads up to %d; upgrade gatemap", displayName(path), file.Version, certificateVersion)
	case err != nil:
		return fmt.Errorf("%s is not a certificate: %w", displayName(path), err)
	case file.Version < 1:
		return fmt.Errorf("%s is not a certificate; simplify --certificate writes one", displayName(path))
	case r.IsRanked():
		return usagef("a ranked level has no lower bound to check")
	case file.Epsilon != r.Epsilon:
		return fmt.Errorf("%s is for epsilon %d, and the result is for %d", displayName(path), file.Epsilon, r.Epsilon)
	}
	r.LowerBound, r.Certificate = max(r.LowerBound, file.LowerBound), &simplify.Certificate{Whole: file.Whole}
	for i, p := range file.Pairs {
		from, to, err := pipeline.Ends(r.Graph, p.From, p.To)
		if err != nil {
			return fmt.Errorf("%s, pair %d: %w", displayName(path), i+1, err)
		}
		r.Certificate.Pairs = append(r.Certificate.Pairs, simplify.PairShare{From: from, To: to, Share: p.Share})
	}
	return nil
}
