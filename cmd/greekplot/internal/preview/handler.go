package preview

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed page.html page.js page.css
var assets embed.FS

func (s *Server) handler() http.Handler {
	const mostMessages = 50
	page := template.Must(template.New("page.html").Funcs(template.FuncMap{
		"link": func(view shown, file string) string {
			return fmt.Sprintf("/files/%s/%s?v=%d", url.PathEscape(view.Name), url.PathEscape(file), view.Version)
		},
		"some": func(messages []string) []string {
			if len(messages) <= mostMessages {
				return messages
			}
			return append(slices.Clone(messages[:mostMessages]), fmt.Sprintf("and %d more", len(messages)-mostMessages))
		},
	}).ParseFS(assets, "page.html"))

	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		// With ?after=VERSION it answers once there is another version.
		current := s.snapshot()
		if r.URL.Query().Get("after") == strconv.FormatInt(current.Version, 10) || current.Version == 0 {
			select {
			case <-current.replaced:
			case <-r.Context().Done():
				return
			}
		}
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = page.Execute(w, s.snapshot()) // it fails only if the browser has gone
	})
	mux.Handle("GET /page.js", http.FileServerFS(assets))
	mux.Handle("GET /page.css", http.FileServerFS(assets))
	mux.HandleFunc("GET /files/{scenario}/{file}", func(w http.ResponseWriter, r *http.Request) {
		for _, view := range s.snapshot().Scenarios {
			if content, ok := view.files[r.PathValue("file")]; ok && view.Name == r.PathValue("scenario") {
				http.ServeContent(w, r, r.PathValue("file"), time.Time{}, bytes.NewReader(content))
				return
			}
		}
		http.NotFound(w, r)
	})

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Any other name would be a web site that has pointed itself at this machine.
		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = r.Host
		}
		if !slices.Contains([]string{"127.0.0.1", "localhost", "::1"}, strings.ToLower(host)) {
			http.Error(w, "the preview answers only at 127.0.0.1 and localhost", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		mux.ServeHTTP(w, r)
	})
}
