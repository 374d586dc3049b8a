package automod

import (
	"cmp"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// onMessage is the one event that a rule can watch.
	onMessage = 1

	maxName           = 100
	maxKeywords       = 1000
	maxKeyword        = 60
	maxPatterns       = 10
	maxPattern        = 260
	maxAllowed        = 100
	maxMentions       = 50
	maxActions        = 5
	maxCustomMessage  = 150
	maxTimeout        = guild.MaxTimeoutDays * 24 * 60 * 60
	maxExemptRoles    = 20
	maxExemptChannels = 50
)

// maxRules is how many rules a guild may have of each trigger.
var maxRules = map[models.AutomodTrigger]int{
	models.KeywordTrigger: 6, models.SpamTrigger: 1, models.MentionSpamTrigger: 1,
}

// Patch is what to give a new rule or change in one, with Discord's field names. What is nil or zero stays.
type Patch struct {
	Name           *string                 `json:"name"`
	EventType      int                     `json:"event_type"`
	Trigger        models.AutomodTrigger   `json:"trigger_type"`
	Metadata       *models.AutomodMetadata `json:"trigger_metadata"`
	Actions        []models.AutomodAction  `json:"actions"`
	Enabled        *bool                   `json:"enabled"`
	ExemptRoles    []models.ID             `json:"exempt_roles"`
	ExemptChannels []models.ID             `json:"exempt_channels"`
}

func (p *Patch) apply(scope *access.Scope, to *models.AutomodSettings) error {
	var check fault.Check
	to.Name, to.Enabled = strings.TrimSpace(*cmp.Or(p.Name, &to.Name)), *cmp.Or(p.Enabled, &to.Enabled)
	to.Trigger, to.EventType = cmp.Or(to.Trigger, p.Trigger), cmp.Or(p.EventType, to.EventType)
	check.Length("name", to.Name, 1, maxName)
	check.That(maxRules[to.Trigger] > 0, "trigger_type",
		"Must be 1 (keyword), 3 (spam) or 5 (mention spam). Keyword presets and member profiles are not supported.")
	check.That(p.Trigger == 0 || p.Trigger == to.Trigger, "trigger_type", "Cannot be changed.")
	check.That(to.EventType == onMessage, "event_type", "Must be 1 (message send).")
	to.Metadata = checkMetadata(&check, to.Trigger, cmp.Or(p.Metadata, &to.Metadata))

	check.Count("exempt_roles", len(p.ExemptRoles), 0, maxExemptRoles)
	check.Count("exempt_channels", len(p.ExemptChannels), 0, maxExemptChannels)
	to.ExemptRoles, to.ExemptChannels = idSet(p.ExemptRoles, to.ExemptRoles), idSet(p.ExemptChannels, to.ExemptChannels)
	if p.Actions != nil {
		to.Actions = nil
		for i, action := range p.Actions {
			to.Actions = append(to.Actions, checkAction(&check, "actions."+strconv.Itoa(i), scope, to.Trigger, action))
		}
	}
	check.Count("actions", len(to.Actions), 1, maxActions)
	timesOut := slices.ContainsFunc(to.Actions, func(a models.AutomodAction) bool {
		return a.Type == models.TimeoutAction
	})
	if timesOut && !scope.Can(models.ModerateMembers) {
		return access.ErrMissingPermission
	}
	return check.Err()
}

func idSet(given, kept []models.ID) []models.ID {
	if given != nil {
		kept = slices.Compact(slices.Sorted(slices.Values(given)))
	}
	return shape.OrEmpty(slices.DeleteFunc(kept, func(id models.ID) bool { return id == 0 }))
}

func checkMetadata(
	check *fault.Check, trigger models.AutomodTrigger, in *models.AutomodMetadata,
) models.AutomodMetadata {
	const path = "trigger_metadata."
	switch trigger {
	case models.KeywordTrigger:
		return models.AutomodMetadata{
			Keywords: checkTexts(check, path+"keyword_filter", in.Keywords, maxKeywords, maxKeyword, keywordProblem),
			Patterns: checkTexts(check, path+"regex_patterns", in.Patterns, maxPatterns, maxPattern, patternProblem),
			Allowed:  checkTexts(check, path+"allow_list", in.Allowed, maxAllowed, maxKeyword, keywordProblem),
		}
	case models.MentionSpamTrigger:
		limit := cmp.Or(in.MentionLimit, new(maxMentions))
		check.Range(path+"mention_total_limit", *limit, 0, maxMentions)
		return models.AutomodMetadata{MentionLimit: limit, RaidProtection: cmp.Or(in.RaidProtection, new(false))}
	default:
		return models.AutomodMetadata{}
	}
}

func checkTexts(
	check *fault.Check, path string, texts []string, most, longest int, problem func(string) string,
) []string {
	if check.Count(path, len(texts), 0, most); len(texts) > most {
		return nil
	}
	for i, text := range texts {
		at := path + "." + strconv.Itoa(i)
		if check.Length(at, text, 1, longest); utf8.RuneCountInString(text) <= longest {
			found := problem(text)
			check.That(found == "", at, found)
		}
	}
	return shape.OrEmpty(texts)
}

func keywordProblem(text string) string {
	if newKeyword(text).core == "" {
		return "Must be more than wildcards and spaces."
	}
	return ""
}

// maxProgram bounds a compiled pattern, since repeats such as "a{999}" make a short one slow.
const maxProgram = 1000

func patternProblem(text string) string {
	parsed, err := syntax.Parse(text, syntax.Perl|syntax.FoldCase)
	if err != nil {
		return "Must be a regular expression: " + err.Error()
	}
	if program, err := syntax.Compile(parsed.Simplify()); err != nil || len(program.Inst) > maxProgram {
		return "This regular expression is too complex."
	}
	if matchesEmpty, _ := regexp.MatchString(text, ""); matchesEmpty {
		return "This regular expression matches even an empty text."
	}
	return ""
}

func checkAction(
	check *fault.Check, path string, scope *access.Scope, trigger models.AutomodTrigger, in models.AutomodAction,
) models.AutomodAction {
	out := models.AutomodAction{Type: in.Type}
	switch given := in.Metadata; in.Type {
	case models.BlockAction:
		out.Metadata.CustomMessage = given.CustomMessage
		check.Length(path+".metadata.custom_message", given.CustomMessage, 0, maxCustomMessage)
	case models.AlertAction:
		out.Metadata.ChannelID = given.ChannelID
		check.That(scope.CanIn(given.ChannelID, 0) && scope.Guild.Channel(given.ChannelID).Type.HoldsMessages(),
			path+".metadata.channel_id", "Must be a channel of this guild that you can see and that holds messages.")
	case models.TimeoutAction:
		out.Metadata.Seconds = given.Seconds
		check.Range(path+".metadata.duration_seconds", given.Seconds, 1, maxTimeout)
		check.That(trigger != models.SpamTrigger, path+".type", "A spam rule cannot time out.")
	default:
		check.Add(path+".type", fault.BadChoice, "Must be 1 (block), 2 (alert) or 3 (time out).")
	}
	return out
}
