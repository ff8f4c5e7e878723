package archive

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

func writeTable[Row any](columns []column[Row], count int, rowAt func(int) Row) []byte {
	var file bytes.Buffer
	w, cells := csv.NewWriter(&file), make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.name
	}
	_ = w.Write(cells) // to memory
	var row Row
	for at := range count {
		row = rowAt(at)
		for i, c := range columns {
			cells[i] = c.write(&row)
		}
		_ = w.Write(cells)
	}
	w.Flush()
	return file.Bytes()
}

// readTable finds columns by name. One that an older night lacks keeps its zero value.
func readTable[Row any](path string, data []byte, columns []column[Row], take func(row *Row, line int) error) error {
	r := csv.NewReader(bytes.NewReader(data))
	r.ReuseRecord = true
	var present []column[Row]
	var row, empty Row
	for {
		cells, err := r.Read()
		if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			return damaged(path, malformed.Line, "%v", malformed.Err)
		} else if err == io.EOF {
			return nil
		}
		line, _ := r.FieldPos(0)
		if present == nil {
			for _, name := range cells {
				i := slices.IndexFunc(columns, func(c column[Row]) bool { return c.name == name })
				if i < 0 {
					return damaged(path, line, "this greekplot knows no column %s", diag.Quote(name))
				}
				present = append(present, columns[i])
			}
			continue
		}
		row = empty
		for i, c := range present {
			if err := c.read(&row, cells[i]); err != nil {
				return damaged(path, line, "the %s %s %v", c.name, diag.Quote(cells[i]), err)
			}
		}
		if err := take(&row, line); err != nil {
			return err
		}
	}
}

func writePositions(s *holdings.Snapshot) []byte {
	columns := positionColumns
	if slices.ContainsFunc(s.Positions, func(p holdings.Position) bool { return p.Barrier.Exists() }) {
		columns = slices.Concat(columns, barrierColumns)
	}
	return writeTable(columns, len(s.Positions), func(i int) positionRow {
		p := s.Positions[i]
		return positionRow{p, s.Quotes[p.Underlying].Underlying, s.Books[p.Book], p.Barrier.Terms()}
	})
}

// readPositions adds the positions to a snapshot that has its quotes.
func readPositions(path string, data []byte, s *holdings.Snapshot) error {
	quotes, books := map[string]int32{}, map[string]int32{}
	for i, q := range s.Quotes {
		quotes[q.Underlying] = int32(i)
	}
	return readTable(path, data, slices.Concat(positionColumns, barrierColumns), func(row *positionRow, line int) error {
		var ok bool
		if row.Underlying, ok = quotes[row.underlying]; !ok {
			return damaged(path, line, "%s has no row for %s", marketFile, diag.Quote(row.underlying))
		}
		if row.Book, ok = books[row.book]; !ok {
			row.Book = int32(len(s.Books))
			books[row.book], s.Books = row.Book, append(s.Books, row.book)
		}
		row.Line, row.Barrier = int32(line), row.barrier.Barrier()
		s.Positions = append(s.Positions, row.Position)
		return nil
	})
}

func writeMarket(s *holdings.Snapshot, atmVols map[string]float64) []byte {
	return writeTable(quoteColumns, len(s.Quotes), func(i int) quoteRow {
		vol, has := atmVols[s.Quotes[i].Underlying]
		return quoteRow{s.Quotes[i], vol, has}
	})
}

func (n *night) readMarket(path string, data []byte) error {
	n.ATMVols = map[string]float64{}
	return readTable(path, data, quoteColumns, func(row *quoteRow, line int) error {
		row.Pos = diag.Pos{File: path, Line: line}
		if n.Quotes = append(n.Quotes, row.Quote); row.hasATMVol {
			n.ATMVols[row.Underlying] = row.atmVol
		}
		return nil
	})
}
