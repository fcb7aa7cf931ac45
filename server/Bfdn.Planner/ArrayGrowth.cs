namespace Bfdn.Planner;

/// <summary>Growing arrays, for tables that are indexed by node or by robot.</summary>
public static class ArrayGrowth
{
    /// <summary>Makes an array at least this long, doubling so that growth costs constant time for each element.</summary>
    public static void Ensure<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        }
    }
}
