package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// parseTrees parses YAML or JSON into one tree for each document, within the
// limits on values, nesting and aliases.
func (r *reader) parseTrees(name string, data []byte) ([]*yaml.Node, error) {
	tooMany := fmt.Errorf("it holds more than the limit of %d values, counting what aliases repeat: put a large matrix in a UflLib file or, %s",
		r.maxValues(), raiseLimit)
	// Each value costs memory, and follows one of these marks.
	marks := 0
	for _, mark := range []string{",", "- ", "-\n", ":", "? "} {
		marks += bytes.Count(data, []byte(mark))
	}
	if int64(marks) > r.maxValues() {
		return nil, fmt.Errorf("%s: %w", name, tooMany)
	}
	parse := parseYAML
	if json.Valid(data) { // YAML parsers stumble over some of JSON's escapes and tabs
		parse = parseJSON
	}
	trees, err := parse(data)
	if err != nil {
		return nil, syntaxError(name, err)
	}
	m := measure{limit: r.maxValues(), tooMany: tooMany, sizes: map[*yaml.Node]int64{}}
	for _, tree := range trees {
		if at, err := m.add(tree, 0); err != nil {
			return nil, fmt.Errorf("%s:%d:%d: %w", name, at.Line, at.Column, err)
		}
	}
	return trees, nil
}

func syntaxError(name string, err error) error {
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, found := strings.CutPrefix(cause, "line "); found {
		line, after, _ := strings.Cut(rest, ": ")
		name, cause = name+":"+line, after
	}
	if strings.Contains(cause, "exceeded max depth") {
		return fmt.Errorf("%s: %w", name, errNesting)
	}
	return fmt.Errorf("%s: it is not valid YAML or JSON (%s): check the brackets, quotes and indentation there, and that the file is whole", name, cause)
}

func parseYAML(data []byte) ([]*yaml.Node, error) {
	var trees []*yaml.Node
	for decoder := yaml.NewDecoder(bytes.NewReader(data)); ; {
		var doc yaml.Node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			return trees, nil
		} else if err != nil {
			return nil, err
		}
		if len(doc.Content) == 1 && doc.Content[0].Tag != nullTag {
			trees = append(trees, doc.Content[0])
		}
	}
}

const (
	nullTag   = "!!null"
	stringTag = "!!str"
)

// parseJSON builds the tree that a YAML parser would, from valid JSON.
func parseJSON(data []byte) ([]*yaml.Node, error) {
	root := &yaml.Node{}
	stack := []*yaml.Node{root}
	for pos, line, lineStart := 0, 1, 0; pos < len(data); pos++ {
		switch data[pos] {
		case '\n':
			line, lineStart = line+1, pos+1
			continue
		case ']', '}':
			stack = stack[:len(stack)-1]
			continue
		case ' ', '\t', ',', ':':
			continue
		}
		node := &yaml.Node{Kind: yaml.ScalarNode, Line: line, Column: pos - lineStart + 1}
		parent := stack[len(stack)-1]
		parent.Content = append(parent.Content, node)
		start := pos
		switch data[pos] {
		case '[':
			node.Kind, stack = yaml.SequenceNode, append(stack, node)
		case '{':
			node.Kind, stack = yaml.MappingNode, append(stack, node)
		case '"':
			for pos++; data[pos] != '"'; pos++ {
				if data[pos] == '\\' {
					pos++
				}
			}
			node.Tag, node.Style = stringTag, yaml.DoubleQuotedStyle
			if err := json.Unmarshal(data[start:pos+1], &node.Value); err != nil {
				return nil, err
			}
		default:
			for pos+1 < len(data) && !strings.ContainsRune(",]} \t\n", rune(data[pos+1])) {
				pos++
			}
			if node.Value = string(data[start : pos+1]); node.Value == "null" {
				node.Tag = nullTag
			}
		}
	}
	return root.Content, nil
}

var errNesting = fmt.Errorf("it is nested deeper than the limit of %d levels: flatten it", maxNesting)

// measure counts a tree's values as if its aliases were written out.
type measure struct {
	total, limit int64
	tooMany      error
	sizes        map[*yaml.Node]int64 // of each anchored node that is complete
}

// add counts a node, and on failure returns the node at fault.
func (m *measure) add(node *yaml.Node, depth int) (*yaml.Node, error) {
	before := m.total
	m.total += 1 + int64(len(node.Value)/64)
	if node.Kind == yaml.AliasNode {
		size, complete := m.sizes[node.Alias]
		if !complete {
			return node, fmt.Errorf("the alias *%.40s is inside what it stands for, a cycle: write the values out", node.Value)
		}
		m.total += size
	}
	switch {
	case m.total > m.limit:
		return node, m.tooMany
	case depth > maxNesting:
		return node, errNesting
	}
	for _, child := range node.Content {
		if at, err := m.add(child, depth+1); err != nil {
			return at, err
		}
	}
	if node.Anchor != "" {
		m.sizes[node] = m.total - before
	}
	return nil, nil //nolint:nilnil // no node is at fault
}

// appendJSON appends a tree as JSON on one line, which is also YAML.
func appendJSON(out []byte, node *yaml.Node) []byte {
	switch node.Kind {
	case yaml.AliasNode:
		return appendJSON(out, node.Alias)
	case yaml.SequenceNode:
		out = append(out, '[')
		for k, item := range node.Content {
			if k > 0 {
				out = append(out, ", "...)
			}
			out = appendJSON(out, item)
		}
		return append(out, ']')
	case yaml.MappingNode:
		out = append(out, '{')
		for k := 0; k < len(node.Content); k += 2 {
			if k > 0 {
				out = append(out, ", "...)
			}
			out = appendJSON(append(out, quote(node.Content[k].Value)+": "...), node.Content[k+1])
		}
		return append(out, '}')
	case yaml.ScalarNode, yaml.DocumentNode:
	}
	switch {
	case node.Tag == nullTag:
		return append(out, "null"...)
	case node.Tag != stringTag && node.Style == 0 && json.Valid([]byte(node.Value)):
		return append(out, node.Value...)
	}
	return append(out, quote(node.Value)...)
}

// quote returns text as a string that JSON and YAML read alike.
func quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			b.WriteString(`\` + string(c))
		case c == '\n':
			b.WriteString(`\n`)
		case c <= 0xffff && !strconv.IsPrint(c):
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteRune(c)
		}
	}
	return b.String() + `"`
}
