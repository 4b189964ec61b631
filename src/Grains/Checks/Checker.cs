using System.Diagnostics;

namespace Workspaces.Grains;

/// <summary>Answers checks from grains' memory: with no message when they are in this process, else by one call to the user.</summary>
public sealed class Checker(IGrainFactory grains, Standings standings, Policy policy, IServiceProvider services)
{
    private const int MaxAttempts = 10;

    private readonly Residents<UserId, UserState> residents = services.Residents<UserId, UserState>();
    private readonly CallsAtOnce subjectCalls = new();
    private readonly CallsAtOnce workspaceCalls = new();

    /// <param name="subject">Null for a subject that cannot be a user.</param>
    public async ValueTask<Decision[]> Decide(UserId? subject, Question[] questions, Narrowing? narrowing = null)
    {
        var started = Telemetry.CheckDuration.Enabled ? Stopwatch.GetTimestamp() : 0;
        var decisions = subject is { } id
            ? await DecideUnmeasured(id, questions, narrowing)
            : Array.ConvertAll(questions, question => CheckRules.Decide(policy, question, null, null));
        Measure(started, decisions);
        return decisions;
    }

    /// <summary>Questions about any number of subjects, answered in their order.</summary>
    public async ValueTask<Decision[]> DecideEach(UserId?[] subjects, Question[] questions, Narrowing? narrowing)
    {
        if (subjects is [var first, ..] && Array.TrueForAll(subjects, subject => subject == first))
        {
            return await Decide(first, questions, narrowing);
        }

        var decisions = new Decision[questions.Length];
        await Task.WhenAll(Enumerable.Range(0, questions.Length).GroupBy(index => subjects[index]).Select(async places =>
        {
            var answers = await subjectCalls.Run(() => Decide(places.Key, [.. places.Select(index => questions[index])], narrowing));
            foreach (var (index, answer) in places.Zip(answers))
            {
                decisions[index] = answer;
            }
        }));
        return decisions;
    }

    /// <summary>For a search, whose candidates are not checks that anyone asked for.</summary>
    internal async ValueTask<Decision[]> DecideUnmeasured(UserId subject, Question[] questions, Narrowing? narrowing) =>
        (residents.Find(subject) is { } view ? await TryDecide(view, questions, narrowing) : null) ?? await grains.User(subject).Check(questions, narrowing);

    /// <summary>For the user's own grain, which can wait for an undecided change.</summary>
    internal async ValueTask<Decision[]> DecideFor(CommittedView<UserState> view, Question[] questions, Narrowing? narrowing)
    {
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            await view.Read(UserState.ProfileIn);
            if (await TryDecide(view, questions, narrowing) is { } decisions)
            {
                return decisions;
            }
        }

        throw new UnavailableException("The user kept changing while the check was being answered.");
    }

    private static void Measure(long started, Decision[] decisions)
    {
        if (started != 0)
        {
            Telemetry.CheckDuration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        for (var index = 0; Telemetry.Decisions.Enabled && index < decisions.Length; index++)
        {
            Telemetry.Decisions.Add(1, KeyValuePair.Create<string, object?>("outcome", decisions[index].Reason ?? "allow"));
        }
    }

    /// <summary>
    /// Reads the user, then the workspaces, then the user again. If the user is the same object both times, each
    /// answer held at the instant its workspace was read. Otherwise this returns null.
    /// </summary>
    private async ValueTask<Decision[]?> TryDecide(CommittedView<UserState> view, Question[] questions, Narrowing? narrowing)
    {
        if (!view.TryRead(static (state, _) => UserState.ProfileIn(state), 0, out var user))
        {
            return null;
        }

        var decisions = new Decision[questions.Length];
        Dictionary<(WorkspaceId, bool Explain), Task<Standing?>>? calls = null;
        for (var index = 0; index < questions.Length; index++)
        {
            var question = questions[index];
            Standing? standing = null;
            if (user is { Status: UserStatus.Active } && question.WorkspaceId is { } workspace
                && (question.Explain || !standings.TryRead(user.Id, workspace, out standing)))
            {
                calls ??= [];
                if (!calls.ContainsKey((workspace, question.Explain)))
                {
                    calls.Add((workspace, question.Explain), Call(workspace, user.Id, question.Explain, alone: questions.Length == 1));
                }

                continue;
            }

            decisions[index] = CheckRules.Decide(policy, question, user, standing, narrowing);
        }

        if (calls is not null)
        {
            await Task.WhenAll(calls.Values);
            for (var index = 0; index < questions.Length; index++)
            {
                var question = questions[index];
                decisions[index] ??= CheckRules.Decide(policy, question, user, await calls[(question.WorkspaceId!.Value, question.Explain)], narrowing);
            }
        }

        return view.TryRead(static (state, _) => UserState.ProfileIn(state), 0, out var again) && ReferenceEquals(user, again) ? decisions : null;
    }

    private Task<Standing?> Call(WorkspaceId workspace, UserId user, bool explain, bool alone)
    {
        return alone ? Send().AsTask() : workspaceCalls.Run(Send);

        ValueTask<Standing?> Send() => explain ? new(grains.Workspace(workspace).ExplainedStandingOf(user)) : grains.Workspace(workspace).StandingOf(user);
    }
}
