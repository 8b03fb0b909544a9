//go:build unix

package systemtest

import (
	"bytes"
	"crypto/rand"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/servertest"
)

func TestPickingColumnsAgainKeepsTheFirstLink(test *testing.T) {
	t := newTrial(test)
	server := t.start("serve", "--data", t.TempDir())
	jar, _ := cookiejar.New(nil)
	browser := &http.Client{Jar: jar, Transport: &http.Transport{}}
	post := func(path, mediaType string, body io.Reader) (endedAt string) {
		response, err := browser.Post("http://"+server.Addr+path, mediaType, body)
		t.must(err)
		response.Body.Close()
		if response.StatusCode != http.StatusOK {
			t.Fatalf("%s answers %d", path, response.StatusCode)
		}
		return strings.TrimSuffix(response.Request.URL.Path, "/import")
	}

	for _, opened := range []string{"/picture.svg?length=km", "/data/vertices", ""} {
		mediaType, form := csvForm("from,to,via,km\na,b,x,1\nb,c,y,2\nc,d,z,3\n")
		first := post("/", mediaType, form)
		if opened != "" {
			_, err := server.Await(t.ctx, first+opened)
			t.must(err)
		}
		if post(first+"/import", "application/x-www-form-urlencoded", strings.NewReader("fresh=true&source=1&target=3&header=yes")) == first {
			t.Fatal("other columns gave the same link")
		}
		_, err := server.Await(t.ctx, first+opened)
		t.must(err)
	}
}

func csvForm(text string) (mediaType string, body io.Reader) {
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	file, _ := form.CreateFormFile("file", "edges.csv")
	io.WriteString(file, text)
	form.Close()
	return form.FormDataContentType(), &buffer
}

// randomText returns n characters that compress badly.
func randomText(n int) string {
	var text strings.Builder
	for text.Len() < n {
		text.WriteString(rand.Text())
	}
	return text.String()[:n]
}

func TestOddTextInAViewIsNoServerError(test *testing.T) {
	eachStore(test, func(t trial, storeFlag string) {
		server := t.start("serve", storeFlag)
		column := "km" + randomText(3000)
		mediaType, form := csvForm("source,target," + column + "\na,b,1\nb,c,2\nc,d,3\nd,e,1\n")
		u, err := server.UploadForm(t.ctx, mediaType, form)
		t.must(err)
		t.picture(server, u, "epsilon=2&stretch=2&length="+column)

		for _, odd := range []string{"%00", "a%00b", "%ff", randomText(3000)} {
			for _, path := range []string{u.API("/gates?"), "/g/" + u.ID + "/data/curve?", "/g/" + u.ID + "/data/verify?", "/g/" + u.ID + "?"} {
				for _, name := range []string{"length", "saved"} {
					_, err := server.Await(t.ctx, path+name+"="+odd)
					if status := servertest.Status(err); status/100 != 4 {
						t.Errorf("%s%s=%.20s gives %v", path, name, odd, err)
					}
				}
			}
		}
	})
}
