using CsCheck;

namespace Csp.Symbolic.Tests.Support;

/// <summary>Runs a CsCheck generator from a fixed seed. CsCheck's own seed fixes only the first case.</summary>
internal static class Property
{
    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static void ForAll<T>(this Gen<T> generator, Action<T> assertion, int cases = 100)
    {
        var random = new PCG(1, 20040101);
        for (var i = 0; i < cases; i++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                assertion(value);
            }
            catch
            {
                TestContext.Out.WriteLine($"Case {i}: {Check.Print(value)}");
                throw;
            }
        }
    }
}
