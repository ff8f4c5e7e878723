package holdings

import (
	"strconv"
	"strings"
)

// idStore packs ids into shared blocks. They then cost no allocation each, and
// do not keep the whole text of their file in memory.
type idStore struct{ block strings.Builder }

const idBlockSize = 32 << 10

// keep returns a copy of id, or "row N" where there is none.
func (s *idStore) keep(id string, line int) string {
	var scratch [32]byte
	if s.block.Cap()-s.block.Len() < len(id)+len(scratch) {
		s.block = strings.Builder{}
		s.block.Grow(idBlockSize + len(id))
	}
	start := s.block.Len()
	s.block.WriteString(id)
	if id == "" {
		s.block.Write(strconv.AppendInt(append(scratch[:0], "row "...), int64(line), 10))
	}
	return s.block.String()[start:]
}
