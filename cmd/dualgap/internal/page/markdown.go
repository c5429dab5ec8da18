package page

import (
	"io"
	"strings"
)

// WriteMarkdown writes the page in GitHub's Markdown.
func (p *Page) WriteMarkdown(out io.Writer) error {
	parts := []string{"## " + escapeMarkdown(p.Title)}
	each := func(prefix string, lines []string, text func(string) string) {
		if lines != nil {
			var b strings.Builder
			for _, line := range lines {
				b.WriteString("\n" + prefix + text(line))
			}
			parts = append(parts, b.String()[1:])
		}
	}
	for _, block := range p.Blocks {
		if block.Figure != "" || block.Heading == p.Title {
			continue
		}
		if block.Heading != "" {
			parts = append(parts, "### "+escapeMarkdown(block.Heading))
		}
		if block.Lead != "" {
			parts = append(parts, "**"+block.Lead+"**: "+escapeMarkdown(block.Text))
		} else if block.Text != "" {
			parts = append(parts, escapeMarkdown(block.Text))
		}
		each("    ", block.Lines, Plain)
		each("- ", block.Items, escapeMarkdown)
		if block.Table != nil {
			parts = append(parts, block.Table.markdown())
		}
	}
	_, err := io.WriteString(out, strings.Join(parts, "\n\n")+"\n")
	return err
}

func (t *Table) markdown() string {
	columns := t.Columns()
	line := func(row []string) string {
		cells := make([]string, columns)
		for k, cell := range row {
			cells[k] = escapeMarkdown(cell)
		}
		return "| " + strings.Join(cells, " | ") + " |"
	}
	rule := make([]string, columns)
	for k := range rule {
		rule[k] = "---"
		if t.Numeric(k) {
			rule[k] = "--:"
		}
	}
	lines := []string{line(t.Header), line(rule)}
	for _, row := range t.Rows {
		lines = append(lines, line(row))
	}
	return strings.Join(lines, "\n")
}
