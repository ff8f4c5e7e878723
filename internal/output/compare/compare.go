// Package compare tells whether two outputs show the same thing. Processors
// differ in the last bit of a result, which can move a coordinate or a shade
// by one step; anything that a reader could notice is a difference.
package compare

import (
	"bytes"
	"path/filepath"
)

// Alike reports whether two versions of the named file agree.
func Alike(name string, a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	switch filepath.Ext(name) {
	case ".png":
		return alikePNG(a, b)
	case ".svg":
		return alikeSVG(withoutCR(a), withoutCR(b))
	case ".pdf":
		return alikePDF(a, b)
	case ".eps":
		return postScript.alike(withoutCR(a), withoutCR(b))
	case ".tex":
		return pgf.alike(withoutCR(a), withoutCR(b))
	case ".gif":
		return alikeGIF(a, b)
	case ".html":
		return alikeHTML(withoutCR(a), withoutCR(b))
	case ".xlsx":
		return alikeWorkbooks(a, b)
	case ".csv", ".json":
		return alikeText(withoutCR(a), withoutCR(b), closeResults)
	}
	return bytes.Equal(withoutCR(a), withoutCR(b))
}

// withoutCR undoes what Git does to text files on Windows.
func withoutCR(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
