package document

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// parseJSON builds the tree that a YAML parser would, from valid JSON.
func parseJSON(data []byte) ([]*yaml.Node, error) {
	root := &yaml.Node{}
	stack := []*yaml.Node{root}
	line, lineStart := 1, 0
	for pos := 0; pos < len(data); pos++ {
		switch data[pos] {
		case '\n':
			line++
			lineStart = pos + 1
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
			node.Kind = yaml.SequenceNode
			stack = append(stack, node)
		case '{':
			node.Kind = yaml.MappingNode
			stack = append(stack, node)
		case '"':
			for pos++; data[pos] != '"'; pos++ {
				if data[pos] == '\\' {
					pos++
				}
			}
			node.Tag = stringTag
			node.Style = yaml.DoubleQuotedStyle
			if err := json.Unmarshal(data[start:pos+1], &node.Value); err != nil {
				return nil, err
			}
		default:
			for pos+1 < len(data) && !strings.ContainsRune(",]} \t\n", rune(data[pos+1])) {
				pos++
			}
			node.Value = string(data[start : pos+1])
			if node.Value == "null" {
				node.Tag = nullTag
			}
		}
	}
	return root.Content, nil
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
			out = append(out, quote(node.Content[k].Value)+": "...)
			out = appendJSON(out, node.Content[k+1])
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
