package api

import (
	_ "embed"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/guard"
)

//go:embed openapi.json
var openAPIText []byte

// OpenAPI serves the API's description, with this server's address in it.
func OpenAPI(address guard.Address) echo.HandlerFunc {
	return func(c echo.Context) error {
		var description map[string]json.RawMessage
		err := json.Unmarshal(openAPIText, &description)
		if err == nil {
			description["servers"], err = json.Marshal([]echo.Map{{"url": address.Link(c.Request().Host, "")}})
		}
		if err != nil {
			return err
		}
		return c.JSONPretty(http.StatusOK, description, "  ")
	}
}
