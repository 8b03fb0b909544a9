package servertest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Client talks to one process.
type Client struct {
	Addr  string // HOST:PORT
	Token string // sent as a bearer token, if set
}

// httpClient uses no proxy, whatever the environment says.
var httpClient = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 16}}

// A StatusError is an answer that is not a success.
type StatusError struct {
	Status int
	Body   string
}

func (e *StatusError) Error() string { return fmt.Sprintf("status %d: %.300s", e.Status, e.Body) }

// Do sends a request. Any status from 202 up, but for 204, is a [StatusError].
func (c Client) Do(ctx context.Context, method, path, mediaType string, body io.Reader) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, "http://"+c.Addr+path, body)
	if err != nil {
		return nil, err
	}
	if mediaType != "" {
		request.Header.Set("Content-Type", mediaType)
	}
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	response, err := httpClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if status := response.StatusCode; err == nil && status >= http.StatusAccepted && status != http.StatusNoContent {
		err = &StatusError{status, string(answer)}
	}
	return answer, err
}

// Get asks once.
func (c Client) Get(ctx context.Context, path string) ([]byte, error) {
	return c.Do(ctx, http.MethodGet, path, "", nil)
}

// Navigate loads a page as a browser does, on a connection of its own, and drops it still compressed.
func (c Client) Navigate(ctx context.Context, path string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+c.Addr+path, nil)
	if err != nil {
		return err
	}
	request.Header = http.Header{"Accept": {"text/html"}, "Accept-Encoding": {"gzip"}, "Sec-Fetch-Mode": {"navigate"}}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return &StatusError{Status: response.StatusCode}
	}
	_, err = io.Copy(io.Discard, response.Body)
	return err
}

// Await asks for as long as the answer is 202.
func (c Client) Await(ctx context.Context, path string) ([]byte, error) {
	for {
		answer, err := c.Get(ctx, path)
		if Status(err) != http.StatusAccepted {
			return answer, err
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// Status returns the status of a [StatusError], or 0 for any other error.
func Status(err error) int {
	if e, ok := errors.AsType[*StatusError](err); ok {
		return e.Status
	}
	return 0
}

// An Upload is the server's acknowledgement of a graph.
type Upload struct {
	ID           string
	OwnerToken   string `json:"owner_token"`
	Nodes, Edges int
}

// API returns the graph's path in the API, followed by rest.
func (u Upload) API(rest string) string { return "/api/v1/graphs/" + u.ID + rest }

// Form returns the multipart form that uploads g as an edge list.
func Form(g *graph.Graph) (mediaType string, body []byte) {
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	file, _ := form.CreateFormFile("file", "graph.txt") // writing to memory cannot fail
	for _, ends := range g.Edges() {
		fmt.Fprintln(file, g.ID(ends[0]), g.ID(ends[1]))
	}
	form.Close()
	return form.FormDataContentType(), buffer.Bytes()
}

// Upload adds g as an edge list.
func (c Client) Upload(ctx context.Context, g *graph.Graph) (Upload, error) {
	mediaType, body := Form(g)
	return c.UploadForm(ctx, mediaType, bytes.NewReader(body))
}

// UploadForm is [Client.Upload] for the result of [Form].
func (c Client) UploadForm(ctx context.Context, mediaType string, body io.Reader) (u Upload, err error) {
	answer, err := c.Do(ctx, http.MethodPost, "/api/v1/graphs", mediaType, body)
	if err == nil {
		err = json.Unmarshal(answer, &u)
	}
	return u, err
}

// Metric returns the sum of the series on /metrics that start with prefix.
func (c Client) Metric(ctx context.Context, prefix string) (sum float64, err error) {
	page, err := c.Get(ctx, "/metrics")
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(string(page)) {
		if strings.HasPrefix(line, prefix) {
			value, err := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndexByte(line, ' '):]), 64)
			if err != nil {
				return 0, err
			}
			sum += value
		}
	}
	return sum, nil
}
