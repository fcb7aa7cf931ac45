using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Bfdn.Planner;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Protocol;

namespace Bfdn.Tests.Traffic;

/// <summary>
/// A hash of every field that can be reached from a planner, so that a search can tell when two histories have led to the
/// same state. Left out are only message buffers and what is marked <see cref="NotStateAttribute"/>.
/// </summary>
internal sealed class Fingerprint : IDisposable
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = [];
    private static readonly ConcurrentDictionary<Type, bool> Flat = [];
    private static readonly Type[] IgnoredTypes =
        [typeof(Delegate), typeof(IDownlink), typeof(Request), typeof(Reply), typeof(MissionOptions)];

    private readonly Dictionary<object, int> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly BinaryWriter _bytes = new(new MemoryStream());

    public UInt128 Of(params object[] roots)
    {
        var stream = (MemoryStream)_bytes.BaseStream;
        stream.SetLength(0);
        _seen.Clear();
        Add(roots);
        return BitConverter.ToUInt128(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
    }

    public void Dispose() => _bytes.Dispose();

    private static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, _ =>
    [
        .. type.GetFields(Own).Where(field =>
            !field.IsDefined(typeof(NotStateAttribute)) && !field.FieldType.IsDefined(typeof(NotStateAttribute))
            && !IgnoredTypes.Any(ignored => ignored.IsAssignableFrom(field.FieldType))),
        .. type.BaseType is null ? [] : FieldsOf(type.BaseType),
    ]);

    private static bool IsFlat(Type type) =>
        Flat.GetOrAdd(type, _ => type.IsPrimitive || (type.IsValueType && type.GetFields(Own).All(field => IsFlat(field.FieldType))));

    private void Add(object? value)
    {
        switch (value)
        {
            case null:
                _bytes.Write(-1);
                break;
            case int or bool or Enum or long or byte or ushort or uint:
                _bytes.Write(((IConvertible)value).ToInt64(null));
                break;
            case IConvertible other:
                _bytes.Write(other.ToString(System.Globalization.CultureInfo.InvariantCulture));
                break;
            case not ValueType when !_seen.TryAdd(value, _seen.Count):
                _bytes.Write(-2 - _seen[value]);
                break;
            case Array array when IsFlat(array.GetType().GetElementType()!):
                var size = array.Length * RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle);
                var used = MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), size).TrimEnd((byte)0);
                _bytes.Write(used.Length);
                _bytes.Write(used);
                break;
            case TaskAllocator { Graph.Frontiers: 0 } finished:
                // The way home is read off the roads alone.
                Add(finished.Graph);
                break;
            case IEnumerable items:
                foreach (var item in items)
                {
                    _bytes.Write(true);
                    Add(item);
                }

                _bytes.Write(false);
                break;
            default:
                Array.ForEach(FieldsOf(value.GetType()), field => Add(field.GetValue(value)));
                break;
        }
    }
}
