using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>The limits that every reader enforces before it builds anything large.</summary>
internal static class ReaderLimits
{
    /// <summary>Names, numbers and operators in one file.</summary>
    public const int Tokens = 500_000;

    /// <summary>Digits in one number.</summary>
    public const int Digits = Limits.NumberBits * 3 / 10;

    /// <summary>The size of the exponent in a number such as 1e-9.</summary>
    public const int DecimalExponent = 2000;

    public const int NameLength = 1000;

    public static void CheckName(int length, SourcePosition at)
    {
        if (length > NameLength)
        {
            throw new LimitExceededException(at, $"this name is longer than the limit of {NameLength} characters");
        }
    }

    public static LimitExceededException TooDeep(SourcePosition? at) =>
        new(at, $"the formula is nested more deeply than the limit of {Limits.Nesting} levels");

    public static LimitExceededException TooLong(SourcePosition? at) =>
        new(at, $"the model is longer than the limit of {Tokens} names, numbers and operators");
}
