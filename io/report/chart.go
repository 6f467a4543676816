package report

import "math"

// A Chart draws values as horizontal bars from zero, each labelled with its value.
type Chart struct {
	Title    string
	Decimals int
	Bars     []Bar
}

// A Bar is one value of a chart.
type Bar struct {
	Label string
	Value float64
}

// Add appends a bar.
func (c *Chart) Add(label string, value float64) { c.Bars = append(c.Bars, Bar{label, value}) }

// width returns the length of a bar, in percent of the longest.
func (c Chart) width(b Bar) string {
	var longest float64
	for _, other := range c.Bars {
		if other.Value > longest {
			longest = other.Value
		}
	}
	share := b.Value / longest
	if math.IsNaN(share) || share < 0 {
		share = 0
	}
	return format(100*share, 1)
}

// figure returns the value of a bar as it is printed.
func (c Chart) figure(b Bar) string {
	if c.Decimals == 0 && !math.IsNaN(b.Value) {
		return Count(int64(math.Round(b.Value))).Value
	}
	return format(b.Value, c.Decimals)
}
