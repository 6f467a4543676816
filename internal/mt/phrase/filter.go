package phrase

// A Filter is the source phrases that a table is to keep. The nil Filter keeps all.
type Filter map[Key]bool

// NewFilter returns the filter that keeps every phrase of some sentences.
func NewFilter(sentences [][]uint32) Filter {
	filter := Filter{}
	var s side
	for _, words := range sentences {
		s.reset(words)
		for start := range words {
			for end := start + 1; end <= min(start+MaxLength, len(words)); end++ {
				filter[s.keyOf(span{start, end})] = true
			}
		}
	}
	return filter
}

// keptEnd returns where the longest phrase that starts at a word and is kept ends. All shorter ones are kept too.
func (f Filter) keptEnd(s *side, start int) int {
	if f == nil {
		return len(s.links)
	}
	end := start
	for end < len(s.links) && f[s.keyOf(span{start, end + 1})] {
		end++
	}
	return end
}
