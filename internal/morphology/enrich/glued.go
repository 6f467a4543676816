package enrich

// addGlued offers to spell a token as the two words that it is, if it lacks a space.
func (m *Model) addGlued(w *Word, e *evidence, analyse Analyser) {
	text := append(m.usualSpelling(e.reduced[:e.seam], analyse), m.usualSpelling(e.reduced[e.seam:], analyse)...)
	w.favour(e, variantOf(string(text))).text = text
}

func (m *Model) usualSpelling(reduced string, analyse Analyser) []byte {
	w := m.Word(reduced, analyse)
	if len(w.options) == 0 {
		return []byte(reduced)
	}
	return w.usual().text
}

// usual returns the likeliest of the word's spellings out of context.
func (w *Word) usual() *option {
	best := &w.options[0]
	for i := range w.options {
		if w.options[i].score > best.score {
			best = &w.options[i]
		}
	}
	return best
}

// keepInnerMaqsura puts back a ى that the token has before its end, since variants do not record one.
func (w *Word) keepInnerMaqsura(token string) {
	for at, letter := range token[:len(token)-len("ى")] {
		for i := 0; letter == 'ى' && i < len(w.options); i++ {
			copy(w.options[i].text[at:], "ى")
		}
	}
}
