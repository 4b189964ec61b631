namespace Workspaces.Grains;

/// <summary>Runs each change's own rule against the committed state and keeps nothing, so that a page can say why a button is off.</summary>
/// <remarks>The answer has the refusal of each change, or null. It is advice: the change itself is decided again.</remarks>
[GenerateSerializer, Immutable, Alias("rehearse-workspace-changes`1")]
public sealed record RehearseInWorkspace<T>([property: Id(0)] WorkspaceChange<T>[] Changes, [property: Id(1)] DateTimeOffset Now) : WorkspaceQuery<Refusal?[]>
{
    public override async ValueTask<Result<Refusal?[]>> Answer(WorkspaceState workspace, Authority authority, IListStore lists)
    {
        var named = await lists.Users([.. Changes.SelectMany(change => change.People(workspace, authority.Caller)).Distinct()]);
        var scene = new WorkspaceScene(authority, named.ToDictionary(user => user.Id, user => new Person(user, 0, null)), Now);
        return new(Array.ConvertAll(Changes, change => change.Admit(authority) ?? change.Decide(workspace, scene).Result.Refusal));
    }
}

/// <summary>The same for one change to a user, whose refusal is the query's own.</summary>
[GenerateSerializer, Immutable, Alias("rehearse-user-change`1")]
public sealed record RehearseOnUser<T>([property: Id(0)] UserChange<T> Change) : UserQuery<Done>
{
    public override Gate Gate => Change.Gate;

    public override Result<Done> Answer(UserState user, UserScene scene) => new(default, Change.Apply(user, scene).Result.Refusal);
}
