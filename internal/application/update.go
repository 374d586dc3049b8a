package application

import (
	"context"
	"net/url"
	"regexp"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxDescription    = 400
	maxTags           = 5
	maxTag            = 20
	maxURL            = 2048
	maxRoleFields     = 5
	maxLocales        = 50
	lastRoleFieldType = 8
)

// ErrNotYours refuses all but the agent itself and its owner.
var ErrNotYours = fault.New(fault.Forbidden, "not_your_application", "That application is not yours.")

var roleFieldKey = regexp.MustCompile(`^[a-z0-9_]{1,50}$`)

// Details is an application with the accounts and the count that describe it.
type Details struct {
	*Application
	Agent, Owner *models.Account
	GuildCount   int
}

// Describe returns an application to its agent or that agent's owner.
func (s *Service) Describe(ctx context.Context, actor account.Actor, id models.ID) (d Details, err error) {
	if d.Application, err = s.Get(ctx, id); err != nil {
		return d, err
	}
	if d.Agent, err = s.accounts.Get(ctx, id); err != nil {
		return d, err
	}
	if actor.ID != id && actor.ID != d.Agent.OwnerID {
		return d, ErrNotYours
	}
	if d.Owner, err = s.accounts.Get(ctx, d.Agent.OwnerID); err != nil {
		return d, err
	}
	err = s.DB.NewRaw("SELECT count(*) FROM members WHERE account_id = ?", id).Scan(ctx, &d.GuildCount)
	return d, err
}

// Patch is a change to an application. Its images are data URIs.
type Patch struct {
	Description, Icon, Cover, InteractionsURL, InstallURL, RoleConnectionsURL models.Optional[string]
	Public                                                                    models.Optional[bool]
	Tags                                                                      models.Optional[[]string]
	Install                                                                   models.Optional[*models.InstallParams]
	RoleConnections                                                           models.Optional[[]models.RoleConnectionField]
}

// Update changes an application for its agent or that agent's owner.
func (s *Service) Update(ctx context.Context, actor account.Actor, id models.ID, patch Patch) (Details, error) {
	current, err := s.Describe(ctx, actor, id)
	if err != nil {
		return current, err
	}
	if err := patch.check(); err != nil {
		return current, err
	}
	if err := s.checkEndpoint(ctx, current.Application, patch.InteractionsURL.Value); err != nil {
		return current, err
	}
	icon, err := s.media.SaveImage(ctx, actor.ID, "icon", patch.Icon.Value)
	if err != nil {
		return current, err
	}
	cover, err := s.media.SaveImage(ctx, actor.ID, "cover_image", patch.Cover.Value)
	if err != nil {
		return current, err
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		row := &models.Application{ID: id}
		if err := tx.NewSelect().Model(row).WherePK().For("NO KEY UPDATE").Scan(ctx); err != nil {
			return database.Missing(err, ErrNotFound)
		}
		patch.apply(row, icon, cover)
		tx.Invalidate(id)
		_, err := tx.NewUpdate().Model(row).WherePK().Exec(ctx)
		return err
	})
	if err != nil {
		return current, err
	}
	return s.Describe(ctx, actor, id)
}

func (s *Service) checkEndpoint(ctx context.Context, current *Application, address string) error {
	if address == "" || address == current.InteractionsURL {
		return nil
	}
	if err := s.outbound.Check(address); err != nil || s.VerifyEndpoint == nil {
		return err
	}
	candidate := *current.Application
	candidate.InteractionsURL = address
	return s.VerifyEndpoint(ctx, &Application{&candidate, current.PrivateKey})
}

func (p Patch) apply(row *models.Application, icon, cover models.Asset) {
	p.Description.Apply(&row.Description)
	p.InteractionsURL.Apply(&row.InteractionsURL)
	p.InstallURL.Apply(&row.InstallURL)
	p.RoleConnectionsURL.Apply(&row.RoleConnectionsURL)
	p.Public.Apply(&row.Public)
	p.Tags.Apply(&row.Tags)
	p.Install.Apply(&row.Install)
	p.RoleConnections.Apply(&row.RoleConnections)
	if p.Icon.Set {
		row.Icon = icon
	}
	if p.Cover.Set {
		row.Cover = cover
	}
}

func (p Patch) check() error {
	var check fault.Check
	check.Length("description", p.Description.Value, 0, maxDescription)
	check.Length("interactions_endpoint_url", p.InteractionsURL.Value, 0, maxURL)
	checkLink(&check, "custom_install_url", p.InstallURL.Value)
	checkLink(&check, "role_connections_verification_url", p.RoleConnectionsURL.Value)
	check.Count("tags", len(p.Tags.Value), 0, maxTags)
	for i, tag := range p.Tags.Value {
		check.Length("tags."+strconv.Itoa(i), tag, 1, maxTag)
	}
	if install := p.Install.Value; install != nil {
		check.Count("install_params.scopes", len(install.Scopes), 1, 2)
		for _, scope := range install.Scopes {
			check.That(scope == "bot" || scope == "applications.commands",
				"install_params.scopes", "Must be bot or applications.commands.")
		}
	}
	checkRoleFields(&check, p.RoleConnections.Value)
	return check.Err()
}

// checkLink checks a URL that people may follow and that the server never calls.
func checkLink(check *fault.Check, path, address string) {
	link, err := url.Parse(address)
	web := err == nil && link.Host != "" && (link.Scheme == "https" || link.Scheme == "http")
	check.That(address == "" || web && len(address) <= maxURL, path, "Must be a web address.")
}

func checkRoleFields(check *fault.Check, fields []models.RoleConnectionField) {
	check.Count("metadata", len(fields), 0, maxRoleFields)
	taken := map[string]bool{}
	for i, field := range fields {
		path := strconv.Itoa(i) + "."
		check.Range(path+"type", field.Type, 1, lastRoleFieldType)
		check.That(roleFieldKey.MatchString(field.Key) && !taken[field.Key],
			path+"key", "Must be unique, and 1 to 50 lower-case letters, digits or underscores.")
		taken[field.Key] = true
		checkLocalized(check, path+"name", field.Name, field.NameLocalizations, 100)
		checkLocalized(check, path+"description", field.Description, field.DescriptionLocalizations, 200)
	}
}

func checkLocalized(check *fault.Check, path, text string, localizations map[string]string, most int) {
	check.Length(path, text, 1, most)
	check.Count(path+"_localizations", len(localizations), 0, maxLocales)
	for locale, localized := range localizations {
		check.Length(path+"_localizations", locale, 2, 10)
		check.Length(path+"_localizations", localized, 0, most)
	}
}
