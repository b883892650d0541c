namespace Csp.Symbolic.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    public const int DoesNotHold = 1;

    public const int BadInput = 2;

    public const int LimitReached = 3;

    /// <summary>A fault in csp itself: EX_SOFTWARE of sysexits.h.</summary>
    public const int InternalError = 70;

    public const int Interrupted = 130;
}
