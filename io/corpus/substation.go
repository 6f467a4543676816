package corpus

import (
	"bytes"
	"fmt"
	"strings"
)

var (
	subStationStart    = lazyRegexp(`(?i)^\s*\[Script Info\]`)
	subStationOverride = lazyRegexp(`\{[^{}]*\}`)
	// From \p1 to \p0, the text is the outline of a picture.
	subStationDrawing = lazyRegexp(`\{[^{}]*\\p[1-9][^{}]*\}[^{]*`)
	subStationSpaces  = strings.NewReplacer(`\N`, "\n", `\n`, "\n", `\h`, " ")
)

func looksSubStation(head []byte) bool { return subStationStart().Match(head) }

// readSubStation reads the dialogue of SubStation Alpha's .ssa and .ass files.
func (r *reader) readSubStation(text stream) error {
	fields := 10 // as in every usual Format line; the text is the last
	var cue passage
	return r.eachLine(text, func(number int, line []byte) error {
		event, isDialogue := bytes.CutPrefix(trimInvisible(line), []byte("Dialogue:"))
		if !isDialogue {
			if startsWith(line, "Format:") && bytes.HasSuffix(bytes.TrimSpace(line), []byte("Text")) {
				fields = bytes.Count(line, []byte(",")) + 1
			}
			r.account.leaveOut(subtitleNotes, line)
			return nil
		}
		values := bytes.SplitN(event, []byte(","), fields)
		if len(values) < fields {
			return r.fault(number, line, Malformed,
				fmt.Sprintf("the dialogue has %d of its %d fields", len(values), fields))
		}
		dialogue := values[fields-1]
		r.account.leaveOut("speakers and styles", event[:len(event)-len(dialogue)])
		dialogue = r.strip(subStationOverride(), subtitleTags, r.strip(subStationDrawing(), subtitleTags, dialogue))
		if err := cue.add(r, number, []byte(subStationSpaces.Replace(string(dialogue)))); err != nil {
			return err
		}
		return r.emitPassage(&cue)
	})
}
