// Package console is the bot in a terminal: the operator's console, and drills.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"dispatchbot/bot"
	"dispatchbot/commands"
	"dispatchbot/internal/chat"
	"dispatchbot/internal/message"
	"dispatchbot/internal/refusal"
	"dispatchbot/internal/staff"
	"dispatchbot/internal/words"
	"dispatchbot/storage"
)

// Options say where a session reads and writes.
type Options struct {
	In    io.Reader
	Out   io.Writer
	JSON  bool   // print one JSON object for each reply and post, and nothing else
	Echo  bool   // print each line before its answer, as for a script
	Intro string // lines to play before reading any
	Dir   string // where files are read and saved; the working folder if empty
}

// session is one person at a terminal.
type session struct {
	bot     *bot.Bot
	options Options
	screen  *screen
	tail    *storage.Tail
	drill   *drill // nil on real records

	person  chat.Person
	role    staff.Role
	channel chat.Channel
	line    int
}

func newSession(ctx context.Context, b *bot.Bot, o Options) (*session, error) {
	tail, err := b.Store.Tail(ctx)
	return &session{
		bot: b, options: o, tail: tail, screen: &screen{out: o.Out, json: o.JSON},
		person: chat.Operator, role: staff.EDSP, channel: chat.Channel{Platform: chat.Console, ID: "console", Name: "console"},
	}, err
}

// Run is the console on real records. It keeps the schedules, and shows each post as it is made, until its input ends.
func Run(ctx context.Context, b *bot.Bot, o Options) error {
	s, err := newSession(ctx, b, o)
	if err != nil {
		return err
	}
	lines, closeInput := s.openInput(ctx)
	defer closeInput()
	s.welcome(ctx)

	ctx, stop := context.WithCancel(ctx)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return b.Run(ctx) })
	group.Go(func() error {
		defer stop()
		return s.loop(ctx, lines, time.Tick(500*time.Millisecond))
	})
	return group.Wait()
}

// loop takes lines until there are no more. On real records it also looks for posts at each tick.
func (s *session) loop(ctx context.Context, lines *input, tick <-chan time.Time) error {
	for lines.ask(); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-tick:
			_ = s.showPosts(ctx) // if the database is away, the next command says so
		case line, ok := <-lines.typed:
			if !ok {
				return lines.err
			}
			if done, err := s.take(ctx, line); done || err != nil {
				return err
			}
			lines.ask()
		}
		if s.screen.err != nil {
			return s.screen.err
		}
	}
}

// take deals with one line, and reports whether it ends the session.
func (s *session) take(ctx context.Context, line string) (done bool, err error) {
	s.line++
	line = strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF"))
	if s.options.Echo {
		s.screen.echo(s.prompt(), line)
	}
	switch first, rest := words.First(line); {
	case line == "" || line[0] == '#':
		return false, nil
	case slices.Contains([]string{"quit", "exit", "q"}, strings.ToLower(strings.TrimLeft(line, ":/"))):
		return true, nil
	case line[0] == ':':
		err = s.direct(ctx, strings.ToLower(first), rest)
	default:
		s.answer(ctx, commands.Input{Line: line})
	}
	if r, refused := refusal.As(err); refused {
		m := message.Say(r.Reason)
		m.Tone = message.Bad
		s.screen.reply(s.line, false, m)
	} else if err != nil {
		return false, err
	}
	if s.drill != nil {
		return false, s.drill.settle(ctx)
	}
	_, _ = s.bot.PostDue(ctx) // the scheduler reports any failure, and tries again
	_ = s.showPosts(ctx)
	return false, nil
}

// direct carries out a line that is for the console itself.
func (s *session) direct(ctx context.Context, word, rest string) error {
	switch {
	case word == ":in":
		name := strings.TrimPrefix(words.Lower(words.Storable(rest)), "#")
		if name == "" {
			return refusal.New("Name the channel, such as :in supply.")
		}
		s.channel.ID, s.channel.Name = name, name
	case word == ":reply":
		request, text := words.First(rest)
		if text == "" {
			return refusal.New("Name the request and say something, such as :reply C-3 ONCC expects an answer by 1300.")
		}
		s.answer(ctx, commands.Input{Thread: &storage.Thread{Request: request}, Reply: &commands.Reply{Text: text}, Public: true})
	case (word == ":at" || word == ":as") && s.drill == nil:
		return refusal.New("%s works only in a drill: a real record has the real time and the real author. Try dispatchbot drill.", word)
	case word == ":at":
		return s.drill.moveTo(ctx, rest)
	case word == ":as":
		return s.speakAs(rest)
	default:
		return refusal.New("%s is not known here. Type :in CHANNEL, :reply REQUEST TEXT or quit; in a drill, also :at TIME and :as NAME ROLE.", words.Quote(word))
	}
	return nil
}

func (s *session) input(in commands.Input) commands.Input {
	in.Person, in.Role, in.Channel = s.person, s.role, s.channel
	in.Open = func(name string) (message.File, error) {
		if !filepath.IsAbs(name) {
			name = filepath.Join(s.options.Dir, name)
		}
		return message.ReadFile(name)
	}
	return in
}

func (s *session) answer(ctx context.Context, in commands.Input) {
	answer := s.bot.Answer(ctx, s.input(in))
	ok := answer.Outcome == commands.Done
	if answer.File != nil {
		saved, err := save(s.options.Dir, *answer.File)
		if ok = err == nil; ok {
			answer.Line("Saved as " + saved)
		} else {
			answer.Line("The file could not be saved: " + err.Error())
		}
	}
	s.screen.reply(s.line, ok, answer.Message)
}

// save writes a file under its own name or, so as to replace nothing, a numbered one.
func save(dir string, file message.File) (string, error) {
	extension := filepath.Ext(file.Name)
	for n, name := 2, file.Name; ; n++ {
		path := filepath.Join(dir, name)
		out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err == nil {
			_, err = out.Write(file.Data)
			return path, errors.Join(err, out.Close())
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
		name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(file.Name, extension), n, extension)
	}
}

// showPosts prints the posts made since it last ran, whichever process made them.
func (s *session) showPosts(ctx context.Context) error {
	posts, err := s.tail.Next(ctx)
	for _, post := range posts {
		route, m, bound := s.bot.Addressed(post, chat.Console)
		if !bound {
			route.Channel.Name = string(post.Purpose)
		}
		s.screen.post(post.Topic, route.Channel.Name, post.At.In(post.Incident.TimeZone()), m)
	}
	return err
}

func (s *session) prompt() string {
	if s.drill == nil {
		return "#" + s.channel.Name + "> "
	}
	return fmt.Sprintf("%s %s #%s> ", s.drill.clock.show(), s.person.Name, s.channel.Name)
}

func (s *session) welcome(ctx context.Context) {
	if s.options.JSON || s.options.Echo && s.bot.Config.BoardURL == "" {
		return
	}
	defer s.screen.note(s.bot.Engine.OperatorLink())
	if s.options.Echo {
		return
	}
	m := message.Message{Title: "dispatchbot console", Footer: "Tab completes, ↑ recalls, and quit or Ctrl-D leaves."}
	m.Line("This is the real record, and nothing in it can be erased. To practise first, run dispatchbot drill --sample.")
	more := []string{"/dispatch help", "/confirm", "/brief"}
	if s.drill != nil {
		m.Title, m.Lines = "dispatchbot drill", []string{"This is practice, with a clock that you move."}
		more = append(more, ":at +5h          moves the clock, and posts what falls due", ":as JK edrc      speaks as someone else")
	}
	start := []string{"/order list", "/order new E Type 3 engine needed: tomorrow 0600 from: SPUL/ICP"}
	if heads, err := s.bot.Store.OpenHeads(ctx); err == nil && len(heads) == 0 {
		start = []string{"/incident open CA-MDF-000412 Lava Butte code: P5EK1N phone: 530-555-0142 location: ICP",
			"/order new 2 C Type 1 hand crew needed: tomorrow 0600 from: SPUL/ICP", "/order C-1..C-2 place CA-ONCC", "/order C-1 fill Lassen IHC eta: +4h", "/utf C-2"}
	}
	m.Add("start", "Type, for example", message.Rows(start...))
	m.Add("more", "And then", message.Rows(more...))
	s.screen.reply(0, true, m)
}
