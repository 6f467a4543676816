package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// A budget stops a small file from unpacking without end.
type budget struct {
	stored, unpacked int64
	unread           func() int // how many of the stored bytes are still in a buffer
}

var errExpansion = fmt.Errorf(
	"it unpacks to more than %d times its size, which is the limit; "+
		"if it really is text, unpack it first", maxExpansion)

func (b *budget) overdrawn() bool { return b.unpacked/maxExpansion > b.stored-int64(b.unread()) }

func (b *budget) spend(n int) error {
	b.unpacked += int64(n)
	if b.unpacked > freeExpansion && b.overdrawn() {
		return errExpansion
	}
	return nil
}

// An unpacker charges what a decompressor gives to the budget, and explains its
// errors. While the budget is overdrawn it reads ahead and gives nothing, so
// that a refusal never waits for work on millions of lines.
type unpacker struct {
	budget *budget
	kind   string
	source io.Reader
	ahead  bytes.Buffer
	err    error
}

func (b *budget) unpacking(kind string, source io.Reader) io.Reader {
	return &unpacker{budget: b, kind: kind, source: source}
}

func (u *unpacker) Read(p []byte) (int, error) {
	for u.err == nil && len(p) > 0 && (u.ahead.Len() == 0 || u.budget.overdrawn()) {
		n := u.pull(p)
		if u.ahead.Len() == 0 && !u.budget.overdrawn() {
			return n, u.err
		}
		u.ahead.Write(p[:n])
	}
	if u.ahead.Len() == 0 || errors.Is(u.err, errExpansion) {
		return 0, u.err
	}
	return u.ahead.Read(p)
}

func (u *unpacker) pull(p []byte) int {
	n, err := u.source.Read(p)
	u.err = err
	if err != nil && err != io.EOF { //nolint:errorlint // readers return io.EOF bare
		u.err = damaged(u.kind, err)
	} else if err := u.budget.spend(n); err != nil {
		u.err = err
	}
	return n
}
