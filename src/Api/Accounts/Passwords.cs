using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Identity;

namespace Workspaces.Api;

/// <summary>
/// Hashes passwords on threads of its own and on at most half of the cores, so that a burst of sign-ins cannot stall
/// checks. Past a short queue it refuses.
/// </summary>
internal sealed class Passwords(IPasswordHasher<string> hasher) : IDisposable
{
    /// <summary>OWASP's work factor for PBKDF2-HMAC-SHA512.</summary>
    public const int Iterations = 220_000;

    private static readonly Refusal Busy = new(RefusalKind.TooMany, "too_many_requests", "Too many passwords are being checked. Try again in a moment.");

    private readonly ConcurrencyLimiter turns = new(new() { PermitLimit = Math.Max(1, Environment.ProcessorCount / 2), QueueLimit = 64 });

    public Task<string> Hash(string password) => InTurn(() => hasher.HashPassword("", password));

    /// <param name="hash">Null when there is nothing to match. That takes as long as a wrong password.</param>
    public Task<bool> Verify(string? hash, string password) => InTurn(() =>
    {
        if (hash is null)
        {
            hasher.HashPassword("", Text.IsStorable(password) ? password : "");
            return false;
        }

        return hasher.VerifyHashedPassword("", hash, Text.IsStorable(password) ? password : "") != PasswordVerificationResult.Failed;
    });

    public void Dispose() => turns.Dispose();

    private async Task<T> InTurn<T>(Func<T> work)
    {
        using var turn = await turns.AcquireAsync();
        return turn.IsAcquired
            ? await Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default)
            : throw new RefusedException(Busy);
    }
}
