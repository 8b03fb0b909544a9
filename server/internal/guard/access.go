package guard

import (
	"cmp"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Access decides who may add a graph and who owns one.
type Access struct {
	Address     Address
	Secret      []byte // the store's
	UploadToken string // empty if anyone may upload
}

const (
	// browserCookie holds the owner token of every graph that a browser adds.
	browserCookie = "gatemap_browser"
	// claimCookie holds an owner token that was typed in, for one graph's paths only.
	claimCookie = "gatemap_owner"
	// uploadCookie shows that a browser has given the upload token.
	uploadCookie = "gatemap_upload"
)

func (a Access) setCookie(c echo.Context, name, value, path string) {
	const maxAge = 400 * 24 * 60 * 60 // the most that browsers allow, in seconds
	c.SetCookie(&http.Cookie{
		Name: name, Value: value, Path: cmp.Or(a.Address.Base+path, "/"), MaxAge: maxAge,
		HttpOnly: true, Secure: a.Address.Secure(), SameSite: http.SameSiteLaxMode,
	})
}

func cookie(c echo.Context, name string) string {
	if found, err := c.Cookie(name); err == nil {
		return found.Value
	}
	return ""
}

// HasBrowserToken reports whether the browser has ever added a graph.
func HasBrowserToken(c echo.Context) bool { return cookie(c, browserCookie) != "" }

// BrowserToken returns the browser's owner token, which it makes or renews.
func (a Access) BrowserToken(c echo.Context) string {
	token := cookie(c, browserCookie)
	if len(token) < len(rand.Text()) {
		token = rand.Text()
	}
	a.setCookie(c, browserCookie, token, "")
	return token
}

// OwnerToken returns the token by which a browser owns a graph, or "".
func OwnerToken(c echo.Context, record store.Record) string {
	for _, name := range []string{browserCookie, claimCookie} {
		if token := cookie(c, name); token != "" && record.OwnedBy(token) {
			return token
		}
	}
	return ""
}

// IsOwner reports whether a request shows a graph's owner token, in a cookie or as a bearer token.
func IsOwner(c echo.Context, record store.Record) bool {
	return OwnerToken(c, record) != "" || CheckOwner(c, record) == nil
}

// Claim makes a browser the owner of a graph, if token is its owner token.
func (a Access) Claim(c echo.Context, record store.Record, token string) bool {
	owns := token != "" && record.OwnedBy(token)
	if owns {
		a.setCookie(c, claimCookie, token, "/g/"+record.ID)
	}
	return owns
}

func bearer(c echo.Context) string {
	scheme, token, _ := strings.Cut(c.Request().Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

// CheckOwner refuses an API request that does not bear a graph's owner token.
func CheckOwner(c echo.Context, record store.Record) error {
	switch token := bearer(c); {
	case token == "":
		return problem.New(http.StatusUnauthorized, "only the graph's owner can do that; send the owner token as a bearer token")
	case !record.OwnedBy(token):
		return problem.New(http.StatusForbidden, "that is not this graph's owner token")
	}
	return nil
}

// Derive returns a keyed hash of data, which cannot be guessed without the store's secret.
func (a Access) Derive(purpose string, data []byte) string {
	mac := hmac.New(sha256.New, a.Secret)
	mac.Write([]byte(purpose + "\x00"))
	mac.Write(data)
	return strings.ToLower(base32.StdEncoding.WithPadding(base32.NoPadding).EncodeToString(mac.Sum(nil)[:16]))
}

// uploadPass hashes an upload token, so that the cookie does not hold the token itself.
func (a Access) uploadPass(token string) string { return a.Derive("upload", []byte(token)) }

func (a Access) isUploadPass(pass string) bool {
	return hmac.Equal([]byte(pass), []byte(a.uploadPass(a.UploadToken)))
}

// CheckUploader refuses a request that may not add graphs. It reads no body.
func (a Access) CheckUploader(c echo.Context) error {
	if a.UploadToken == "" || a.isUploadPass(cookie(c, uploadCookie)) || a.isUploadPass(a.uploadPass(bearer(c))) {
		return nil
	}
	return problem.New(http.StatusUnauthorized, "adding a graph to this server takes its upload token")
}

// Unlock lets a browser upload from now on, if token is the upload token.
func (a Access) Unlock(c echo.Context, token string) error {
	pass := a.uploadPass(token)
	if !a.isUploadPass(pass) {
		return problem.New(http.StatusUnauthorized, "that is not this server's upload token")
	}
	a.setCookie(c, uploadCookie, pass, "")
	return nil
}
