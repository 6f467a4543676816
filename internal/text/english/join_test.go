package english

import "testing"

func TestJoiningUndoesTokenizing(t *testing.T) {
	for _, line := range []string{
		"", "i don't know, mr. smith...", `he said: "it's (nearly) $5, or 10%!" and 'left'.`, "is it 1,000.5 - or not?",
	} {
		if got := string(AppendJoined(nil, string(AppendTokens(nil, []byte(line))))); got != line {
			t.Errorf("%q came back as %q", line, got)
		}
	}
}
