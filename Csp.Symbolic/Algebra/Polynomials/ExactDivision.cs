namespace Csp.Symbolic.Algebra;

/// <summary>
/// Sparse division by merging the streams quotient × (one term of the divisor). It stops at the first sign
/// of a remainder.
/// </summary>
internal static class ExactDivision
{
    private const int StepsBetweenCancellationChecks = 1 << 14;

    public static Polynomial? Quotient(Polynomial dividend, Polynomial divisor)
    {
        if (divisor.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (dividend.IsZero || divisor.IsOne)
        {
            return dividend;
        }

        foreach (var v in divisor.Variables)
        {
            if (divisor.Degree(v) > dividend.Degree(v))
            {
                return null;
            }
        }

        return (dividend.Coefficients[^1] % divisor.Coefficients[^1]).IsZero ? Divide(dividend, divisor) : null;
    }

    private static Polynomial? Divide(Polynomial dividend, Polynomial divisor)
    {
        Work.Charge((long)dividend.Count * Math.Min(divisor.Count, Work.StepCost));
        var packing = dividend.Packing;
        var words = packing.Words;
        var below = divisor.MonomialsIn(packing);
        var quotient = new PolynomialBuilder(packing, dividend.Count);
        var heap = new MonomialHeap(divisor.Count, words);
        var position = new int[divisor.Count];
        var current = new ulong[words];
        var above = dividend.Coefficients;
        var multipliers = divisor.Coefficients;
        var leading = divisor.LeadingCoefficient;

        // The upper bound on each exponent is what keeps every later product within the dividend's packing.
        var variables = divisor.Variables;
        var least = Array.ConvertAll(variables, v => divisor.Exponent(0, v));
        var spans = Array.ConvertAll(variables, v => dividend.Degree(v) - divisor.Degree(v));

        // Streams that have used every quotient term so far wait for the next.
        var waiting = new Stack<int>(Enumerable.Range(1, divisor.Count - 1));
        var next = 0;
        for (var step = 1L; next < dividend.Count || !heap.IsEmpty; step++)
        {
            if (step % StepsBetweenCancellationChecks == 0)
            {
                Work.ThrowIfCancelled();
            }

            var fromDividend =
                next < dividend.Count
                && (heap.IsEmpty || Packing.Compare(dividend.Monomial(next), heap.Head(heap.Top)) >= 0);
            Integer rest = default;
            if (fromDividend)
            {
                Packing.Copy(dividend.Monomial(next), current);
                rest = above[next];
                next++;
            }
            else
            {
                Packing.Copy(heap.Head(heap.Top), current);
            }

            while (!heap.IsEmpty && Packing.Compare(heap.Head(heap.Top), current) == 0)
            {
                var stream = heap.Top;
                rest -= quotient.Coefficient(position[stream]) * multipliers[stream];
                position[stream]++;
                if (position[stream] < quotient.Count)
                {
                    Packing.Add(quotient.Monomial(position[stream]), below.AsSpan(stream * words), heap.Head(stream));
                    heap.Sink();
                }
                else
                {
                    heap.Pop();
                    waiting.Push(stream);
                }
            }

            if (rest.IsZero)
            {
                continue;
            }

            for (var i = 0; i < variables.Length; i++)
            {
                var exponent = packing.Get(current, variables[i]) - least[i];
                if (exponent < 0 || exponent > spans[i])
                {
                    return null;
                }
            }

            for (var w = 0; w < words; w++)
            {
                current[w] -= below[w];
            }

            if (!leading.IsOne)
            {
                if (!(rest % leading).IsZero)
                {
                    return null;
                }

                rest /= leading;
            }

            quotient.Add(current, rest);
            while (waiting.TryPop(out var stream))
            {
                Packing.Add(current, below.AsSpan(stream * words), heap.Head(stream));
                heap.Push(stream);
            }
        }

        return quotient.Build();
    }
}
