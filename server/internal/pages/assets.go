package pages

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"path"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/static"
)

// assetTypes replaces the system's table, which on Windows may call a script plain text.
var assetTypes = map[string]string{
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".json": httpio.JSON,
	".png":  httpio.PNG,
	".svg":  httpio.SVG,
}

// Assets are the static files. Their addresses hold a digest of them all, so a browser can keep them for ever.
type Assets struct {
	version   string
	hasBundle bool
	files     map[string]*httpio.Body
}

// LoadAssets reads the files that are embedded in the binary.
func LoadAssets() (*Assets, error) {
	a := &Assets{hasBundle: static.HasBundle(), files: map[string]*httpio.Body{}}
	digest := sha256.New()
	err := fs.WalkDir(static.FS, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(static.FS, name)
		a.files[name] = httpio.NewBody(cmp.Or(assetTypes[path.Ext(name)], echo.MIMEOctetStream), data)
		fmt.Fprintln(digest, name, a.files[name].Digest)
		return err
	})
	a.version = hex.EncodeToString(digest.Sum(nil)[:6])
	return a, err
}

// Serve sends one file.
func (a *Assets) Serve(c echo.Context) error {
	file, ok := a.files[c.Param("*")]
	if !ok {
		return echo.ErrNotFound
	}
	if c.Param("version") != a.version {
		return file.Send(c, "no-cache") // for a page that was opened before an upgrade
	}
	return file.Send(c, "public, max-age=31536000, immutable")
}
