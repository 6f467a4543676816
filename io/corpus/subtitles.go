package corpus

import (
	"bytes"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// The names under which the parts of a subtitle file that are not dialogue are left out.
const (
	subtitleNotes = "headers and notes"
	subtitleTags  = "tags"
)

const clockTime = `(?:\d+:)?\d{1,2}:\d{1,2}(?:[,.:،]\d{1,3})?`

var (
	// A timing of SubRip or WebVTT with its settings, one of YouTube's SBV, or one of MicroDVD with its text.
	cueTiming = lazyRegexp(`^(?:` + clockTime + `\s*-->\s*` + clockTime + `(.*)` +
		`|\d+:\d\d:\d\d\.\d+,\d+:\d\d:\d\d\.\d+$|\{\d+\}\{\d*\}(.*))`)
	cueTag = lazyRegexp(`(?i)</?(?:[biusvc]|font|ruby|rt|lang|span|br)(?:\.[\w.-]*)? ?/?>|<` + clockTime + `>` +
		`|<(?:v|lang|font|span)[ .][^<>]*>|\{(?:\\|[a-z]:)[^{}]*\}`)
	rollingWord = lazyRegexp(`<` + clockTime + `><c> `)
	// These start the blocks of WebVTT that are no cues.
	webVTTBlock = lazyRegexp(`^(WEBVTT|NOTE|STYLE|REGION)(\s|$)`)
)

// looksSubtitles wants a timing at the very start, so that text may quote one.
func looksSubtitles(lines []string) bool {
	for _, line := range lines {
		switch line := trimInvisible([]byte(line)); {
		case startsWith(line, "WEBVTT") || cueTiming().Match(line):
			return true
		case len(line) > 0 && !isNumber(line):
			return false
		}
	}
	return false
}

func isNumber(text []byte) bool {
	return len(text) > 0 && len(bytes.TrimFunc(text, isASCIIDigit)) == 0
}

// trimInvisible also removes the direction marks that editors put around each line.
func trimInvisible(line []byte) []byte {
	return bytes.Trim(line, " \t\u200E\u200F\u202A\u202B\u202C"+byteOrderMark)
}

// cueReader reads SubRip, WebVTT, SBV and MicroDVD: a line for each cue that has text.
type cueReader struct {
	*reader
	cue passage
	// The last line is held back, since a timing may show it to be a cue's number or name.
	last            []byte
	lastNumber      int
	lastStartsBlock bool

	inBlock                    bool // since the last blank line, there was another
	isWebVTT, hasCues, inAside bool

	// YouTube's automatic captions roll: each cue starts with the line that the last one ended with.
	isRolling bool
	shown     []byte
}

func (r *reader) readSubtitles(text stream, head []byte) error {
	if looksSubStation(head) {
		return r.readSubStation(text)
	}
	c := &cueReader{reader: r, isWebVTT: startsWith(bytes.TrimSpace(head), "WEBVTT")}
	c.isRolling = c.isWebVTT && rollingWord().Match(head)
	if err := r.eachLine(text, c.take); err != nil {
		return err
	}
	if err := c.addLast(); err != nil {
		return err
	}
	return r.emitPassage(&c.cue)
}

func (c *cueReader) take(number int, line []byte) error {
	line = trimInvisible(line)
	startsBlock := !c.inBlock && len(line) > 0
	c.inBlock = len(line) > 0
	if timing := cueTiming().FindSubmatch(line); timing != nil {
		return c.startCue(number, timing[1], timing[2])
	}
	if err := c.addLast(); err != nil {
		return err
	}
	if c.isWebVTT && startsBlock {
		c.inAside = !c.hasCues || webVTTBlock().Match(line)
	}
	c.last, c.lastNumber, c.lastStartsBlock = append(c.last, line...), number, startsBlock
	return nil
}

func (c *cueReader) startCue(number int, settings, text []byte) error {
	if isNumber(c.last) || c.isWebVTT && c.lastStartsBlock {
		c.account.leaveOut(subtitleNotes, c.last)
		c.last = c.last[:0]
	}
	if err := c.addLast(); err != nil {
		return err
	}
	if err := c.emitPassage(&c.cue); err != nil {
		return err
	}
	if clean.HasArabic(settings) { // the text has slipped onto the timing's line
		text = settings
	}
	c.hasCues, c.inAside, c.lastNumber = true, false, number
	c.last = append(c.last, bytes.ReplaceAll(text, []byte("|"), []byte(" "))...)
	return c.addLast()
}

func (c *cueReader) addLast() error {
	line := c.last
	c.last = c.last[:0]
	if c.inAside {
		c.account.leaveOut(subtitleNotes, line)
		return nil
	}
	line = cueTag().ReplaceAllFunc(line, func(tag []byte) []byte {
		c.account.leaveOut(subtitleTags, tag)
		if startsWith(bytes.ToLower(tag), "<br") {
			return []byte("\n")
		}
		return nil
	})
	if c.isRolling && len(line) > 0 {
		if bytes.Equal(line, c.shown) {
			c.noteOnce("the lines that rolling captions repeat are read once")
			return nil
		}
		c.shown = append(c.shown[:0], line...)
	}
	return c.cue.add(c.reader, c.lastNumber, append(unescape(line), '\n'))
}
