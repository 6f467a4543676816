package corpus

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

const (
	conlluColumns    = 10
	conlluAnnotation = "annotations"
)

// The first word of a sentence: its seventh column is its head, and its ninth its further dependencies.
var conlluFirstWord = lazyRegexp(`^1(-\d+)?(\t[^\t]*){5}\t(\d+|_)\t[^\t]+\t(_|[\d.]+:[^\t]*)\t[^\t]*$`)

func looksCoNLLU(lines []string) bool {
	for _, line := range lines {
		if startsWith([]byte(line), "# sent_id =", "# newdoc id =", "# global.columns = ID FORM") {
			return true
		}
		if !strings.HasPrefix(line, "#") {
			return conlluFirstWord().MatchString(line)
		}
	}
	return false
}

// conlluReader reads a line for each sentence of a treebank: its text comment, or else its tokens as they were spaced.
type conlluReader struct {
	*reader
	comment, tokens passage
	rangeEnd        int // the last word under the current multiword token
}

func (r *reader) readCoNLLU(text stream) error {
	c := &conlluReader{reader: r}
	if err := r.eachLine(text, c.take); err != nil {
		return err
	}
	return c.endSentence()
}

var conlluText = lazyRegexp(`^#\s*text\s*=`)

func (c *conlluReader) take(number int, line []byte) error {
	line = bytes.TrimSpace(line)
	if len(line) == 0 || c.tokens.line > 0 && startsWith(line, "#") { // the blank line may be missing
		if err := c.endSentence(); err != nil {
			return err
		}
	}
	if key := conlluText().Find(line); key != nil {
		return c.comment.add(c.reader, number, append(bytes.Clone(line[len(key):]), '\n'))
	}
	if len(line) == 0 || startsWith(line, "#") {
		c.account.leaveOut(conlluAnnotation, line)
		return nil
	}
	return c.takeWord(number, line)
}

func (c *conlluReader) takeWord(number int, line []byte) error {
	row := strings.Split(string(line), "\t")
	if len(row) != conlluColumns {
		return c.fault(number, line, Malformed,
			fmt.Sprintf("the line has %d tab-separated columns, and CoNLL-U has %d", len(row), conlluColumns))
	}
	id, form, misc := row[0], row[1], row[conlluColumns-1]
	first, last, isRange := strings.Cut(id, "-")
	word, _ := strconv.Atoi(first) // 0 for an empty node, such as 3.1, which is not in the text
	if isRange {
		c.rangeEnd, _ = strconv.Atoi(last)
	} else if word <= c.rangeEnd {
		c.account.leaveOut(conlluAnnotation, line)
		return nil
	}
	c.account.leaveOut(conlluAnnotation, line[len(id)+len("\t")+len(form):])
	if !slices.Contains(strings.Split(misc, "|"), "SpaceAfter=No") {
		form += " "
	}
	return c.tokens.add(c.reader, number, []byte(form))
}

func (c *conlluReader) endSentence() error {
	text, other := &c.comment, &c.tokens
	// Some treebanks give a translation or a transliteration as the text.
	if !clean.HasArabic(c.comment.text) && (c.comment.line == 0 || clean.HasArabic(c.tokens.text)) {
		text, other = other, text
	}
	if _, unread := other.take(); clean.CountArabic(unread) > clean.CountArabic(text.text) {
		c.account.leaveOut(conlluAnnotation, unread)
	}
	c.rangeEnd = 0
	return c.emitPassage(text)
}
