package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// format is what a cell's number format does to the meaning of its number.
type format uint8

const (
	asNumber format = iota
	asDate
	asPercent         // 0.3 is shown as 30%
	asLabelledPercent // 30 is shown as 30%, the sign being a mere label
)

const (
	daysTo1904   = 1462 // from the start of the usual count of days
	serialDigits = 5    // in the number of any day that a book can mean
)

func (w *workbook) readFormats(part string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := w.unmarshal(part, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, f := range styles.Custom {
		custom[f.ID] = formatOfCode(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f = builtInFormat(style.ID)
		}
		w.formats = append(w.formats, f)
	}
	return nil
}

// builtInFormat knows the East Asian formats (27 to 58) and the Thai ones (59 to 81) too.
func builtInFormat(id int) format {
	switch {
	case id == 9, id == 10, id == 67, id == 68:
		return asPercent
	case 14 <= id && id <= 17, id == 22, 27 <= id && id <= 31, 34 <= id && id <= 36, 50 <= id && id <= 58,
		71 <= id && id <= 74, id == 77, id == 81:
		return asDate
	}
	return asNumber
}

func formatOfCode(code string) format {
	found := asNumber
	for i := 0; i < len(code); i++ {
		literal := ""
		switch code[i] {
		case '%':
			return asPercent
		case 'd', 'D', 'y', 'Y':
			return asDate
		case '"':
			literal, _, _ = strings.Cut(code[i+1:], `"`)
			i += len(literal) + 1
		case '[':
			colour, _, _ := strings.Cut(code[i+1:], "]")
			i += len(colour) + 1
		case '\\':
			i++
			literal = code[i:min(i+1, len(code))]
		case '_', '*':
			i++
		}
		if strings.TrimSpace(literal) == "%" {
			found = asLabelledPercent
		}
	}
	return found
}

// show writes a stored number as text that means what the user sees, at full
// precision: a date in ISO form, a percentage with its sign.
func (w *workbook) show(stored string, style int) string {
	x, err := strconv.ParseFloat(stored, 64)
	if err != nil || !floats.Finite(x) {
		return stored
	}
	f := asNumber
	if 0 <= style && style < len(w.formats) {
		f = w.formats[style]
	}
	switch {
	case f == asDate && 0 <= x && x < 3e6:
		const halfSecond = 0.5 / 86400
		serial := int(x + halfSecond)
		if w.from1904 {
			serial += daysTo1904
		}
		return quantity.SpreadsheetDate(serial).String()
	case f == asPercent:
		return hundredfold(x) + "%"
	case f == asLabelledPercent:
		return strconv.FormatFloat(x, 'f', -1, 64) + "%"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// hundredfold moves the point in the text, so that reading it back is exact.
func hundredfold(x float64) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', -1, 64), ".")
	fraction += "00"
	text := strings.TrimLeft(whole+fraction[:1], "0") + fraction[1:2]
	if rest := strings.TrimRight(fraction[2:], "0"); rest != "" {
		text += "." + rest
	}
	if x < 0 {
		return "-" + text
	}
	return text
}
