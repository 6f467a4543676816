package english

import "strings"

// AppendJoined appends tokens to dst with their punctuation and contractions put back as people write
// them. It is the inverse of [AppendTokens] but for case.
func AppendJoined(dst []byte, tokens string) []byte {
	quoted := map[string]bool{}
	opened := true // the last token takes no space after it
	for token := range strings.FieldsSeq(tokens) {
		closes := strings.Trim(token, ".,;:!?%)]}") == "" || token[0] == '\'' && isContraction([]rune(token[1:]))
		opens := len(token) == 1 && strings.Contains("([{$", token)
		if token == `"` || token == "'" {
			closes, opens = quoted[token], !quoted[token]
			quoted[token] = opens
		}
		if !opened && !closes {
			dst = append(dst, ' ')
		}
		dst, opened = append(dst, token...), opens
	}
	return dst
}
