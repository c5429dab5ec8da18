package document

import (
	"slices"

	"gopkg.in/yaml.v3"
)

// This file refuses what a person, or another YAML parser, would read differently.

const mergeTag = "!!merge"

// nullWords are the ways in which YAML writes null.
var nullWords = []string{"", "~", "null", "Null", "NULL"}

// isNull reports whether a node is null, and not some other value with that tag.
func isNull(node *yaml.Node) bool {
	return node.Tag == nullTag && node.Kind == yaml.ScalarNode && slices.Contains(nullWords, node.Value)
}

// checkTags refuses a value that is tagged as null but is not one, since it would go
// unjudged. It also refuses a merge key, which would be read as a name.
func checkTags(v value) error {
	if v.Tag == nullTag && !isNull(v.Node) {
		return v.errorf("the tag !!null hides this value: drop the tag, or drop the value")
	}
	for k := range v.Content {
		isKey := v.Kind == yaml.MappingNode && k%2 == 0
		if isKey && v.item(k).Tag == mergeTag {
			return v.item(k).errorf("the merge key << is not read: write the values out, or quote it if it is a name")
		}
		if err := checkTags(v.item(k)); err != nil {
			return err
		}
	}
	return nil
}

// checkSectionTags applies checkTags to each value of a document but meta, which is not read.
func checkSectionTags(root value) error {
	for k := 0; k < len(root.Content); k += 2 {
		if root.item(k).Value == "meta" {
			continue
		}
		if err := checkTags(root.item(k + 1)); err != nil {
			return err
		}
	}
	return nil
}

// checkEmptyShares refuses y: {} and x: {} in a primal that is given as y and x. An empty
// mapping may mean that all are 0, which is infeasible, or that the key is absent.
func checkEmptyShares(primal value) error {
	for k := 0; k < len(primal.Content); k += 2 {
		key := primal.item(k).Value
		item := primal.item(k + 1)
		if (key == "y" || key == "x") && item.Kind == yaml.MappingNode && len(item.Content) == 0 {
			return item.errorf("%s: {} may mean that all are 0, or that none is given: write the values, or drop the key", key)
		}
	}
	return nil
}
