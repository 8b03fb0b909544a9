package view

import "net/url"

// Known returns the parameters of query that belong to a view, as they were written.
func Known(query url.Values) url.Values {
	known := url.Values{}
	for _, p := range allParams() {
		if query.Has(p.name) {
			known[p.name] = query[p.name]
		}
	}
	return known
}
