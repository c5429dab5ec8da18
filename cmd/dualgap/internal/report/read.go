package report

import (
	"strings"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/formats"
)

// readings says how each file was read, in a line for each.
func readings(read []formats.Reading) []page.Block {
	var items []string
	for _, r := range read {
		items = append(items, r.File+": "+strings.Join(append([]string{r.Format}, r.Notes...), "; "))
	}
	if items == nil {
		return nil
	}
	return []page.Block{{Heading: "Read", Items: items}}
}
