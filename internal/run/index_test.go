package run

import (
	"html"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

func TestTheIndexLinksToFilesThatExist(t *testing.T) {
	target := regexp.MustCompile(`(?:\]\(|src="|srcset=")([^)"]+)`)
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{twoFigs, Options{Formats: everyFormat()}, "a.svg a.tex a.eps a.gif a.html b.svg b.tex b.eps b.gif b.html report.pdf"},
		{twoFigs + "report: {sections: [{figure: b}]}", only(PNG), "b.png a.png"},
		{onlyA + twoTones, only(SVG), "a-dark.svg a.svg"},
		{onlyA + "style: {theme: [dark, light]}", only(SVG), "a.svg a-light.svg"},
		{onlyA, only(CSV, PDF), "a.pdf a.csv"},
		{smallBook, only(XLSX), "summary.json positions.csv stress.csv risk.xlsx"},
	} {
		p := newProject(t)
		p.render(c.text, c.options)
		var names []string
		for _, match := range target.FindAllSubmatch(testkit.Read(t, p.output(IndexFile)), -1) {
			name, _ := url.PathUnescape(string(match[1]))
			if _, err := os.Stat(p.output(name)); err != nil {
				t.Error(err)
			}
			names = append(names, name)
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("%s\nlinks to %q; want %q", c.text, got, c.want)
		}
	}
}

func TestLabelsStayTextInMarkdown(t *testing.T) {
	escape := regexp.MustCompile(`\\([[:punct:]])`)
	entity := regexp.MustCompile(`&#?\w+;`)
	active := regexp.MustCompile("[<>&{$\\\\`*_\\[\\]#|~]|^[-+=]|^\\d{1,9}[.)]")
	property.Check(t, 500, func(t *rapid.T) {
		label := rapid.StringOf(rapid.RuneFrom([]rune("aσ19 .)-+=<>&;{}$\\`*_[]#|~"))).Draw(t, "label")
		written := markdownText(label)
		if read := html.UnescapeString(escape.ReplaceAllString(written, "$1")); read != markup.Plain(label) {
			t.Fatalf("%q is read as %q", written, read)
		}
		if found := active.FindString(entity.ReplaceAllString(escape.ReplaceAllString(written, "x"), "x")); found != "" {
			t.Fatalf("%q leaves %q as markup", written, found)
		}
	})
}

func everyFormat() (all []Format) {
	for _, w := range writers {
		all = append(all, w.Format)
	}
	return all
}
