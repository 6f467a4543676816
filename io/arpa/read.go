package arpa

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

const (
	maxLineBytes = 1 << 20
	// IRSTLM's rounding can leave a log probability a little above zero.
	largestRoundingError = 0.1
)

// Read reads a model as Wasl, KenLM, SRILM and IRSTLM write them. Errors begin
// with name and the line. Memory grows with what the file holds, never with
// what its header claims.
func Read(name string, r io.Reader) (*ngram.Model, error) {
	p := &parser{lines: bufio.NewScanner(r)}
	p.lines.Buffer(make([]byte, 64<<10), maxLineBytes)
	err := p.parse()
	switch readErr := p.lines.Err(); {
	case errors.Is(readErr, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s:%d: the line is longer than %d bytes: not an ARPA file", name, p.number+1, maxLineBytes)
	case readErr != nil:
		return nil, fmt.Errorf("%s:%d: %w", name, p.number, readErr)
	case err != nil:
		return nil, fmt.Errorf("%s:%d: %w", name, p.number, err)
	}
	if p.clamped > 0 {
		slog.Warn(fmt.Sprintf("%s: log probabilities a little above 0 were read as 0, in %d of its n-grams", name, p.clamped))
	}
	return p.builder.Build(name, ngram.Meta{})
}

type parser struct {
	lines   *bufio.Scanner
	line    []byte // trimmed and never blank; nil at the end of the file
	number  int64
	fields  [][]byte
	builder *ngram.Builder
	clamped int64
}

// next moves to the next line that is not blank.
func (p *parser) next() {
	for p.lines.Scan() {
		p.number++
		p.line = bytes.Trim(p.lines.Bytes(), " \t\r")
		if len(p.line) > 0 {
			return
		}
	}
	p.line = nil
}

func (p *parser) parse() error {
	if err := p.skipPreamble(); err != nil {
		return err
	}
	counts, err := p.readCounts()
	if err != nil {
		return err
	}
	if p.builder, err = ngram.NewBuilder(len(counts)); err != nil {
		return err
	}
	for i, count := range counts {
		if err := p.readSection(i+1, count); err != nil {
			return err
		}
	}
	if err := p.expect(`\end\`); err != nil {
		return err
	}
	// Reading on to the end also makes a decompressor check its checksum.
	if p.line != nil {
		return fmt.Errorf(`%.40q after \end\: a file holds one model`, p.line)
	}
	return nil
}

// skipPreamble passes the free text that SRILM allows before \data\.
func (p *parser) skipPreamble() error {
	for p.next(); p.line != nil; p.next() {
		switch line := bytes.TrimPrefix(p.line, []byte("\uFEFF")); {
		case string(line) == `\data\`:
			p.next()
			return nil
		case bytes.HasPrefix(line, []byte("mmap lm ")):
			return errors.New("this is a KenLM binary model, which only KenLM reads: give the ARPA file that it was built from")
		case p.number == 1 && bytes.HasPrefix(line, []byte("PAR1")):
			return errors.New("this is Parquet, not ARPA: wasl joint score takes a joint model, and wasl lm score --ngrams a table's folder")
		case bytes.HasPrefix(line, []byte("iARPA")), bytes.HasPrefix(line, []byte("qARPA")), bytes.HasPrefix(line, []byte("blmt")):
			return errors.New("this is one of IRSTLM's own formats: convert it with compile-lm --text=yes")
		}
	}
	return errors.New(`no \data\ line: neither an ARPA file nor a Wasl binary model`)
}

func (p *parser) readCounts() ([]int64, error) {
	var counts []int64
	for ; len(counts) == 0 || bytes.HasPrefix(p.line, []byte("ngram")); p.next() {
		order := len(counts) + 1
		// IRSTLM pads the numbers with spaces.
		digits, ok := bytes.CutPrefix(bytes.Join(bytes.Fields(p.line), nil), fmt.Appendf(nil, "ngram%d=", order))
		count, err := strconv.ParseInt(string(digits), 10, 64)
		if !ok || err != nil || count < 0 {
			return nil, p.unexpected(fmt.Sprintf("ngram %d=COUNT", order))
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func (p *parser) expect(line string) error {
	if string(p.line) != line {
		return p.unexpected(line)
	}
	p.next()
	return nil
}

func (p *parser) unexpected(want string) error {
	if p.line == nil {
		return fmt.Errorf("the file ends where %s should come: it is cut short", want)
	}
	return fmt.Errorf("found %.40q where %s should come", p.line, want)
}

func (p *parser) readSection(order int, promised int64) error {
	if err := p.expect(fmt.Sprintf(`\%d-grams:`, order)); err != nil {
		return err
	}
	gram := ngram.Gram{Words: make([]uint32, order)}
	var found int64
	for ; p.line != nil && p.line[0] != '\\'; p.next() {
		if err := p.readGram(&gram); err != nil {
			return err
		}
		if err := p.builder.Add(&gram); err != nil {
			return err
		}
		found++
	}
	if found != promised {
		return fmt.Errorf("%d %d-grams where the header promises %d: the file is cut short or was edited", found, order, promised)
	}
	return nil
}

func (p *parser) readGram(g *ngram.Gram) (err error) {
	order := len(g.Words)
	p.fields = appendFields(p.fields[:0], p.line)
	if len(p.fields) != order+1 && len(p.fields) != order+2 {
		return fmt.Errorf("%d fields where a %d-gram has a log probability, its words and perhaps a back-off", len(p.fields), order)
	}
	if g.LogProb, err = parseWeight(p.fields[0]); err != nil {
		return err
	}
	if g.LogProb > 0 && g.LogProb < largestRoundingError {
		g.LogProb = 0
		p.clamped++
	}
	for i := range g.Words {
		if g.Words[i], err = p.wordID(p.fields[i+1], order); err != nil {
			return err
		}
	}
	g.Backoff = 0
	if len(p.fields) == order+2 {
		g.Backoff, err = parseWeight(p.fields[order+1])
	}
	return err
}

func (p *parser) wordID(word []byte, order int) (uint32, error) {
	if id, ok := p.builder.Lookup(word); ok {
		return id, nil
	}
	switch {
	case string(word) == "<UNK>": // as CMU's tools spell it
		return ngram.Unknown, nil
	case order == 1:
		return p.builder.Intern(string(word)), nil
	}
	return 0, fmt.Errorf("the word %.40q is not among the unigrams", word)
}

func parseWeight(field []byte) (float32, error) {
	weight, err := strconv.ParseFloat(string(field), 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a log10 weight", field)
	}
	if math.IsInf(weight, -1) {
		return ngram.Impossible, nil
	}
	return float32(weight), nil
}

// appendFields splits at spaces and tabs only, since words may hold any other byte.
func appendFields(fields [][]byte, line []byte) [][]byte {
	start := 0
	for i, c := range line {
		if c == ' ' || c == '\t' {
			if i > start {
				fields = append(fields, line[start:i])
			}
			start = i + 1
		}
	}
	return append(fields, line[start:])
}
