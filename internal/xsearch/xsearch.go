// Package xsearch is a client for the recent search of X's API v2.
package xsearch

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	requestTimeout = 8 * time.Second
	maxReply       = 4 << 20
	// limitWindow is the period over which X counts requests, and so the longest useful wait.
	limitWindow = 15 * time.Minute
)

// Client searches as an app. Its URL is the operator's, never a user's.
type Client struct {
	URL, Token string
}

// Post is a search result.
type Post struct {
	ID       string `json:"id"`
	Text     string `json:"text"`
	AuthorID string `json:"author_id"`
	// Handle is the author's user name, if X gave it.
	Handle string `json:"-"`
}

// LimitError reports that X wants no request for a while.
type LimitError struct{ Wait time.Duration }

func (e *LimitError) Error() string { return "X's rate limit lasts another " + e.Wait.String() }

type searchReply struct {
	Data     []Post `json:"data"`
	Includes struct {
		Users []struct {
			ID       string `json:"id"`
			Username string `json:"username"`
		} `json:"users"`
	} `json:"includes"`
	Meta struct {
		NextToken string `json:"next_token"`
	} `json:"meta"`
}

// Search returns one page of the last week's posts that hold any of the phrases, and the next page's token or "".
func (c Client) Search(ctx context.Context, phrases []string, page string) (posts []Post, next string, err error) {
	query := url.Values{
		"query": {`"` + strings.Join(phrases, `" OR "`) + `"`}, "max_results": {"100"}, "expansions": {"author_id"},
	}
	if page != "" {
		query.Set("next_token", page)
	}
	var reply searchReply
	if err := c.get(ctx, "/2/tweets/search/recent?"+query.Encode(), &reply); err != nil {
		return nil, "", err
	}
	handles := map[string]string{}
	for _, user := range reply.Includes.Users {
		handles[user.ID] = user.Username
	}
	for i, post := range reply.Data {
		reply.Data[i].Handle = handles[post.AuthorID]
	}
	return reply.Data, reply.Meta.NextToken, nil
}

func (c Client) get(ctx context.Context, path string, reply any) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.URL+path, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+c.Token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	switch response.StatusCode {
	case http.StatusOK:
		return json.NewDecoder(io.LimitReader(response.Body, maxReply)).Decode(reply)
	case http.StatusTooManyRequests:
		// Without a reset time the wait is nominal, and the caller's own schedule spaces the attempts.
		reset, _ := strconv.ParseInt(response.Header.Get("X-Rate-Limit-Reset"), 10, 64)
		return &LimitError{min(max(time.Until(time.Unix(reset, 0)), time.Second), limitWindow)}
	}
	return fmt.Errorf("the search got status %d from X", response.StatusCode)
}
