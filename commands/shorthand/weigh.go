package shorthand

import (
	"cmp"
	"slices"

	v "dispatchbot/internal/vocabulary"
)

// weigh takes from each thing the senses that its neighbours rule out, and adds those of the table of commands.
func (s *scene) weigh(ts things) things {
	for i := range ts {
		s.addOwnVerb(&ts[i])
	}
	for i := range ts {
		if ts.at(i-1).text == "/" && speaksForItself(ts, i) {
			ts[i].senses = sense(slash, "")
		}
		if !weighIdiom(ts, i) && !s.weighName(ts, i) {
			s.weighNumber(ts, i)
		}
	}
	return ts
}

// speaksForItself reports whether the sentence after a command such as /utf is a question, or has that verb or
// a more exact one. The command then says nothing, since the sentence may deny it.
func speaksForItself(ts things, command int) bool {
	verb := ts[command].as(v.Verb)
	sentence := ts[command+1:]
	sentence = sentence[:cmp.Or(sentence.find(stop, pause)+1, len(sentence))]
	asks := sentence.at(0).is(v.Question) && !sentence.at(0).reads("will", "can")
	if _, isStep := moreExact[verb]; !isStep {
		return false
	}
	return asks || sentence.some(func(t thing) bool {
		own := t.as(v.Verb)
		isSame := own == verb && (sentence.has(v.Negation) || t.start == sentence[0].start)
		extends := verb == commandRelease && t.means(v.Hint, commandExtend)
		return isSame || extends || slices.Contains(moreExact[verb], own)
	})
}

// moreExact gives each step that is typed as a slash command the verbs that it stands in for.
var moreExact = map[string][]string{
	commandFill:    nil,
	commandUTF:     nil,
	commandCancel:  {commandKill, commandUndo},
	commandRelease: {commandTentative, commandReassign, commandExtend},
}

// addOwnVerb lets each of /order's verbs mean its command, unless the vocabulary makes it only a hint.
func (s *scene) addOwnVerb(t *thing) {
	if !v.InWord(t.text) || t.is(digits, request, v.Clock) {
		return
	}
	spec, ok := s.ownVerbs[v.Fold(t.text)]
	if ok && !t.means(v.Hint, spec.Name) && !t.means(v.Verb, spec.Name) {
		t.senses = append(sense(v.Verb, spec.Name), t.senses...)
	}
}
