package output

import (
	"bytes"
	"io"
	"sync"
)

// Memory is a Sink that keeps its files.
type Memory struct {
	mu    sync.Mutex
	Files map[string][]byte
}

// Put implements Sink.
func (m *Memory) Put(name string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.Files == nil {
		m.Files = map[string][]byte{}
	}
	m.Files[name] = content.Bytes()
	return nil
}
