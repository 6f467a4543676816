package bitext

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Link says that the words at two positions, counted from 0, translate each other.
type Link struct{ Source, Target uint8 }

// SortLinks puts links in order of source, then target position, and drops repeats.
func SortLinks(links []Link) []Link {
	slices.SortFunc(links, func(a, b Link) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	})
	return slices.Compact(links)
}

// AppendLinks writes links as aligners and Moses do: "0-0 1-2".
func AppendLinks(dst []byte, links []Link) []byte {
	for i, link := range links {
		if i > 0 {
			dst = append(dst, ' ')
		}
		dst = strconv.AppendUint(dst, uint64(link.Source), 10)
		dst = append(dst, '-')
		dst = strconv.AppendUint(dst, uint64(link.Target), 10)
	}
	return dst
}

// ParseLinks reads what AppendLinks writes, for a pair whose sides have the given lengths.
func ParseLinks(line string, sourceLength, targetLength int) ([]Link, error) {
	var links []Link
	for field := range strings.FieldsSeq(line) {
		left, right, _ := strings.Cut(field, "-")
		source, sourceErr := strconv.ParseUint(left, 10, 8)
		target, targetErr := strconv.ParseUint(right, 10, 8)
		if sourceErr != nil || targetErr != nil {
			return nil, fmt.Errorf("%.40q is not a link; want two positions below %d, such as 0-2", field, MaxLength)
		}
		if int(source) >= sourceLength || int(target) >= targetLength {
			return nil, fmt.Errorf("link %s lies outside a pair of %d source and %d target tokens",
				field, sourceLength, targetLength)
		}
		links = append(links, Link{uint8(source), uint8(target)})
	}
	return SortLinks(links), nil
}
