package riskreport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
)

var alarmWords = map[book.Reason]string{
	book.Stale: "STALE DATA", book.Empty: "EMPTY BOOK", book.Split: "UNLISTED SPLIT",
	book.Unreconciled: "NOT RECONCILED", book.ShortHistory: "SHORT HISTORY",
}

// dataAlarms leaves out breaches and skipped rows, which have their own sections.
func (c *composer) dataAlarms() book.AttentionList {
	return slices.DeleteFunc(slices.Clone(c.Attention), func(a book.Attention) bool { return alarmWords[a.Reason] == "" })
}

func (c *composer) listAlarms(most, longest int) {
	alarms := c.dataAlarms()
	for _, a := range alarms[:min(len(alarms), most)] {
		c.add(report.Paragraph{Text: c.problemText(a.Problem(), longest), Bullet: true})
	}
	switch more := len(alarms) - most; {
	case more > 0 && most == alarmsOnFirstPage:
		c.note("“Needs attention” lists all %d.", len(alarms))
	case more > 0:
		c.note("%s more are in summary.json.", whole(float64(more)))
	}
}

func (c *composer) dataWarnings() {
	c.add(report.Heading{Text: "Data", Unlisted: true})
	c.reconciliation()
	sentence := "Every row was read, with no warnings."
	if len(c.dataAlarms()) > 0 {
		sentence = "Every row was read, but see the top of this page."
	}
	if len(c.Skipped) > 0 {
		sentence = "Skipped, and in none of the numbers: " + c.skippedLines() + "."
	} else if len(c.Warnings) > 0 {
		sentence = "Every row was read, with " + counted(len(c.Warnings), "warning", "warnings") + "."
	}
	if c.NonPositions > 0 {
		sentence += " Recognised as titles, cash, totals or lots: " + counted(c.NonPositions, "row", "rows") + "."
	}
	problems := c.problems()
	if len(problems) > c.roomForProblems() {
		sentence += " They start here, and more are listed under “Skipped rows and warnings”."
	}
	c.add(report.Paragraph{Text: sentence})
	for _, p := range problems[:min(len(problems), c.roomForProblems())] {
		c.add(report.Paragraph{Text: c.problemText(p, 220), Bullet: true, Note: true})
	}
}

// roomForProblems is how many the first page lists. The reconciliation takes their place on a full one.
func (c *composer) roomForProblems() int {
	if isFull := len(c.HeadlineLimits())+2*len(c.dataAlarms()) > limitsOnFirstPage; isFull && len(c.reconcilable())+len(c.passedOver()) > 0 {
		return 1
	}
	return problemsOnFirstPage
}

func (c *composer) problems() diag.List { return slices.Concat(c.Skipped, c.Warnings) }

// skippedLines names the skipped rows by file and line.
func (c *composer) skippedLines() string {
	const mostNamed = 40
	var list strings.Builder
	file := ""
	for i, p := range c.Skipped {
		switch {
		case i == mostNamed:
			return list.String() + " and " + whole(float64(len(c.Skipped)-i)) + " more"
		case p.Pos.File == file:
			list.WriteString(", ")
		case i > 0:
			list.WriteString("; ")
			fallthrough
		default:
			file = p.Pos.File
			list.WriteString(text(c.fileName(file)) + " line ")
		}
		fmt.Fprint(&list, p.Pos.Line)
	}
	return list.String()
}

// overflow lists what the first page had no room for.
func (c *composer) overflow() {
	const mostLimits, mostProblems = 80, 50
	if len(c.dataAlarms()) > alarmsOnFirstPage {
		c.section("Needs attention")
		c.listAlarms(mostProblems, 500)
	}
	if limits := c.HeadlineLimits(); len(limits) > limitsOnFirstPage {
		c.section("All limits")
		c.table("Every breach, and the tightest group under each other limit", "", c.limitTable(limits[:min(len(limits), mostLimits)]))
		if len(limits) > mostLimits {
			c.note("%s more are in summary.json.", whole(float64(len(limits)-mostLimits)))
		}
	}
	if problems := c.problems(); len(problems) > c.roomForProblems() {
		c.section("Skipped rows and warnings")
		for _, p := range problems[:min(len(problems), mostProblems)] {
			c.add(report.Paragraph{Text: c.problemText(p, 500), Bullet: true, Note: true})
		}
		if len(problems) > mostProblems {
			c.note("%s more are in summary.json.", whole(float64(len(problems)-mostProblems)))
		}
	}
}
