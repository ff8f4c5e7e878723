// Package testkit holds what the tests of several packages share.
package testkit

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/greekplot/greekplot/internal/canvas"
)

// Need returns the path of a program. Without it the test is skipped, except in
// CI, where a skip would hide a missing install step.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

// Run returns what a program prints, and fails the test if it fails or complains.
func Run(t testing.TB, program string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(Need(t, program), args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &complaints)
	}
	return out
}

// Write makes a file, and the folders above it, and returns its path.
func Write(t testing.TB, path string, content []byte) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Read returns a file's content.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// Near fails the test unless got is within tolerance of want. NaN is never near.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.15g; want %.15g ± %.2g", what, got, want, tolerance)
	}
}

// Collisions lists the text on a page that comes within margin of its edge, or
// touches other text or a line at least lineWidth thick.
func Collisions(page *canvas.Page, margin, lineWidth float64) (found []string) {
	inventory := page.Inventory()
	inside := canvas.Rect{Right: page.Width, Bottom: page.Height}.Grown(-margin)
	type ink struct {
		text   canvas.Text
		boxes  []canvas.Rect
		bounds canvas.Rect
	}
	var inks []ink
	for _, text := range inventory.Texts {
		k := ink{text, text.GlyphBounds(), text.Bounds().Grown(text.Line.Size)}
		for _, box := range k.boxes {
			if !inside.Holds(box) {
				found = append(found, fmt.Sprintf("%q is at the edge", text.Line.Text))
				break
			}
		}
		for _, other := range inks {
			if k.bounds.Overlaps(other.bounds) && anyPair(k.boxes, other.boxes, canvas.Rect.Overlaps) {
				found = append(found, fmt.Sprintf("%q touches %q", text.Line.Text, other.text.Line.Text))
			}
		}
		inks = append(inks, k)
	}
	for _, stroke := range inventory.Strokes {
		reach := canvas.Around(stroke.Points...).Grown(stroke.Width)
		for i := 0; i < len(inks) && stroke.Width >= lineWidth; i++ {
			for j := 1; j < len(stroke.Points) && reach.Overlaps(inks[i].bounds); j++ {
				if anyPair(inks[i].boxes, []canvas.Point{stroke.Points[j]}, func(box canvas.Rect, end canvas.Point) bool {
					_, _, crosses := box.Grown(stroke.Width/2).Cross(stroke.Points[j-1], end)
					return crosses
				}) {
					found = append(found, fmt.Sprintf("%q touches a curve", inks[i].text.Line.Text))
					break
				}
			}
		}
	}
	return found
}

func anyPair[A, B any](as []A, bs []B, test func(A, B) bool) bool {
	for _, a := range as {
		for _, b := range bs {
			if test(a, b) {
				return true
			}
		}
	}
	return false
}
