package configs

import "strings"

// suggest proposes the candidate that word is most likely a slip for, or else gives the other advice.
func suggest(word string, candidates []string, otherwise string) string {
	bare := func(name string) string { return strings.TrimPrefix(name, variablePrefix) }
	word = bare(word)
	advice, nearest := otherwise, len(word)/3+2
	for _, candidate := range candidates {
		distance := editDistance(word, bare(candidate))
		if len(word) > 3 && strings.HasPrefix(bare(candidate), word) {
			distance = min(distance, 2)
		}
		if distance < nearest {
			advice, nearest = "did you mean "+candidate+"?", distance
		}
	}
	return advice
}

// editDistance is the Levenshtein distance between two strings, in bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
