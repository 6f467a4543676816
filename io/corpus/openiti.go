package corpus

import "bytes"

var (
	// What starts a heading, an entry or a paragraph, with the name of its kind.
	openITIStart = lazyRegexp(`^#(?:##\s*(?:\|+(?:[A-Z]+\|)?|\$+(?:[A-Z_]+\$)?|@)?(?:\s*(?:AUTO|CHECK)\b)?` +
		`|\s*\$RWY\$)?`)
	// Pages, milestones, named entities, the parts of a verse or a report, and images.
	openITIMark = lazyRegexp(`(?:Page|Folio|Note)(?:Beg|End|Start)?V\w+P\w+|\bms[A-Z]?\d+|Milestone\d+|` +
		`@[A-Z][A-Za-z_]*\d*(?:@(?:[\w-]+@)*)?|%~%|(?:^|\s)%+(?:~%)?|\|\d*\|?|!\[[^\]]*\]\([^)]*\)|\bNO[_ ]PAGE[\w -]*`)
)

func looksOpenITI(head []byte) bool { return startsWith(bytes.TrimSpace(head), "######OpenITI#") }

// readOpenITI reads OpenITI's mARkdown: a line for each heading, paragraph and verse.
func (r *reader) readOpenITI(text stream) error {
	var paragraph passage
	err := r.eachLine(text, func(number int, line []byte) error {
		line = trimInvisible(line)
		if startsWith(line, "######OpenITI#", "#META#", "#NewRec#", "#~:", "#$#") {
			r.account.leaveOut("#META#", line)
			return nil
		}
		rest, continues := bytes.CutPrefix(line, []byte("~~"))
		if !continues {
			rest = line[len(openITIStart().Find(line)):]
		}
		words := bytes.Fields(r.withoutOpenITIMarks(rest))
		// A page's number may have a line of its own in the middle of a paragraph.
		if !continues && (len(words) > 0 || startsWith(line, "##")) {
			if err := r.emitPassage(&paragraph); err != nil {
				return err
			}
		}
		if len(words) == 0 {
			return nil
		}
		return paragraph.add(r, number, append(bytes.Join(words, []byte(" ")), '\n'))
	})
	if err != nil {
		return err
	}
	return r.emitPassage(&paragraph)
}

func (r *reader) withoutOpenITIMarks(line []byte) []byte {
	const initials = "PFNMm@%|!" // most lines have none, and are spared the pattern
	if !bytes.ContainsAny(line, initials) {
		return line
	}
	return openITIMark().ReplaceAllFunc(line, func(mark []byte) []byte {
		r.account.leaveOut("images", mark)
		return []byte(" ")
	})
}
