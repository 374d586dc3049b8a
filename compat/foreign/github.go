package foreign

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	shownCommits = 5
	shortHash    = 7
	maxSubject   = 72
	maxExcerpt   = 500
)

// GitHub is what is read of a GitHub event.
type GitHub struct {
	Action  string `json:"action"`
	Ref     string `json:"ref"`
	RefType string `json:"ref_type"`
	Compare string `json:"compare"`
	Forced  bool   `json:"forced"`
	Commits []struct {
		ID      string `json:"id"`
		URL     string `json:"url"`
		Message string `json:"message"`
		Author  struct {
			Name string `json:"name"`
		} `json:"author"`
	} `json:"commits"`

	Sender      githubObject `json:"sender"`
	Member      githubObject `json:"member"`
	Repository  githubObject `json:"repository"`
	Forkee      githubObject `json:"forkee"`
	Issue       githubObject `json:"issue"`
	PullRequest githubObject `json:"pull_request"`
	Discussion  githubObject `json:"discussion"`
	Comment     githubObject `json:"comment"`
	Review      githubObject `json:"review"`
	Release     githubObject `json:"release"`
	CheckRun    githubObject `json:"check_run"`
	CheckSuite  githubObject `json:"check_suite"`
}

// githubObject has the fields of all of an event's objects, whose names do not clash.
type githubObject struct {
	URL        string `json:"html_url"`
	Login      string `json:"login"`
	AvatarURL  string `json:"avatar_url"`
	Name       string `json:"name"`
	FullName   string `json:"full_name"`
	Number     int    `json:"number"`
	Title      string `json:"title"`
	Body       string `json:"body"`
	Merged     bool   `json:"merged"`
	TagName    string `json:"tag_name"`
	CommitID   string `json:"commit_id"`
	HeadBranch string `json:"head_branch"`
	Conclusion string `json:"conclusion"`
}

func (o githubObject) label() string { return fmt.Sprintf("#%d %s", o.Number, o.Title) }

// Post returns the message for an event, as named by the X-GitHub-Event header, or false for one that is not shown.
func (in *GitHub) Post(event string) (webhook.Post, bool) {
	title, link, body := in.tell(event)
	post := webhook.Post{Username: "GitHub"}
	post.Embeds = []models.Embed{{
		Title: cut("["+cmp.Or(in.Repository.FullName, in.Repository.Name)+"] "+title, maxTitle),
		URL:   cmp.Or(link, in.Repository.URL), Description: cut(body, maxDescription),
		Author: models.EmbedAuthor{Name: cut(in.Sender.Login, maxTitle), URL: in.Sender.URL, IconURL: in.Sender.AvatarURL},
	}}
	return post, title != ""
}

func (in *GitHub) tell(event string) (title, link, body string) {
	subject, comment := cmp.Or(in.Issue, in.PullRequest, in.Discussion), cut(in.Comment.Body, maxExcerpt)
	switch event + ":" + in.Action {
	case "push:":
		return in.push()
	case "create:":
		return "New " + in.RefType + " created: " + in.Ref, "", ""
	case "delete:":
		return "Deleted " + in.RefType + ": " + in.Ref, "", ""
	case "fork:":
		return "Fork created: " + in.Forkee.FullName, in.Forkee.URL, ""
	case "public:":
		return "Now public", "", ""
	case "watch:started":
		return "New star added", "", ""
	case "member:added":
		return "New collaborator added: " + in.Member.Login, in.Member.URL, ""
	case "release:published":
		return "New release published: " + in.Release.TagName, in.Release.URL, ""
	case "issues:opened", "pull_request:opened", "discussion:created":
		return githubNouns[event] + " opened: " + subject.label(), subject.URL, cut(subject.Body, maxExcerpt)
	case "issues:closed", "issues:reopened", "pull_request:closed", "pull_request:reopened":
		if subject.Merged {
			return "Pull request merged: " + subject.label(), subject.URL, ""
		}
		return githubNouns[event] + " " + in.Action + ": " + subject.label(), subject.URL, ""
	case "issue_comment:created", "pull_request_review_comment:created", "discussion_comment:created":
		return "New comment on " + subject.label(), in.Comment.URL, comment
	case "commit_comment:created":
		return "New comment on commit " + short(in.Comment.CommitID), in.Comment.URL, comment
	case "pull_request_review:submitted":
		return "Pull request review submitted: " + subject.label(), in.Review.URL, cut(in.Review.Body, maxExcerpt)
	case "check_run:completed":
		return in.CheckRun.Name + ": " + in.CheckRun.Conclusion, in.CheckRun.URL, ""
	case "check_suite:completed":
		return "Checks on " + in.CheckSuite.HeadBranch + ": " + in.CheckSuite.Conclusion, "", ""
	}
	return "", "", ""
}

var githubNouns = map[string]string{"issues": "Issue", "pull_request": "Pull request", "discussion": "Discussion"}

func (in *GitHub) push() (title, link, body string) {
	branch := strings.TrimPrefix(in.Ref, "refs/heads/")
	switch count := len(in.Commits); {
	case in.Forced:
		title = "Force-pushed to " + branch
	case count == 1:
		title = "1 new commit on " + branch
	case count > 1:
		title = fmt.Sprintf("%d new commits on %s", count, branch)
	}
	var lines []string
	for _, commit := range in.Commits[:min(len(in.Commits), shownCommits)] {
		subject, _, _ := strings.Cut(commit.Message, "\n")
		lines = append(lines,
			fmt.Sprintf("[`%s`](%s) %s - %s", short(commit.ID), commit.URL, cut(subject, maxSubject), commit.Author.Name))
	}
	return title, in.Compare, strings.Join(lines, "\n")
}

func short(hash string) string { return fmt.Sprintf("%.*s", shortHash, hash) }
