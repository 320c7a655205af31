/** Keywords of C and C++, and names that every Arduino sketch already has. */
const TAKEN = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await co_return co_yield compl
  concept const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast else
  enum explicit export extern false float for friend goto if inline int linux long mutable namespace new noexcept not
  not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return short
  signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef typeid
  typename typeof union unix unsigned using virtual void volatile while xor xor_eq
  Song Serial String abs bit boolean byte delay exit exp free index init log loop main map max min random round setup
  time tone word yield`.split(/\s+/),
);
const LONGEST = 48;

/** A name for an array that compiles as C and as C++, as close to `wanted` as can be. */
export function identifierFor(wanted: string): string {
  const words = wanted
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .slice(0, LONGEST)
    .match(/[a-z\d]+/gi);
  const joined = words?.join('_') ?? 'song';
  // A name in capitals may be one of the tool chain's macros.
  const name = /[a-z]/.test(joined) ? joined : joined.toLowerCase();
  if (/^\d/.test(name)) return identifierFor(`song_${name}`);
  return TAKEN.has(name) || name.endsWith('_t') ? `${name}_song` : name;
}
