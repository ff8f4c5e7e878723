package compare

import (
	"bufio"
	"bytes"
	"io"
	"path/filepath"
)

// AlikeWritten is Alike for a version that is read and one that is written. A CSV
// file, which can be of any length, is compared as it comes.
func AlikeWritten(name string, kept io.Reader, write func(io.Writer) error) (bool, error) {
	if filepath.Ext(name) == ".csv" {
		c := &lineComparer{name: name, kept: bufio.NewReaderSize(kept, 1<<16)}
		if err := write(c); err != nil {
			return false, err
		}
		c.compareLine() // which has no ending, and may be empty
		return !c.differs, c.err
	}
	var fresh bytes.Buffer
	if err := write(&fresh); err != nil {
		return false, err
	}
	old, err := io.ReadAll(kept)
	return err == nil && Alike(name, old, fresh.Bytes()), err
}

// lineComparer compares each line written to it with the next that is kept.
type lineComparer struct {
	name    string
	kept    *bufio.Reader
	line    []byte
	differs bool
	err     error
}

func (c *lineComparer) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		if c.line = append(c.line, line...); line[len(line)-1] == '\n' {
			c.compareLine()
		}
	}
	return len(p), c.err
}

func (c *lineComparer) compareLine() {
	if !c.differs {
		old, err := c.kept.ReadBytes('\n')
		if c.differs = !Alike(c.name, old, c.line); err != nil && err != io.EOF {
			c.err = err
		}
	}
	c.line = c.line[:0]
}
