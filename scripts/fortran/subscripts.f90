! Subscripts of every kind, array members, and the statements that choose what is written.
program subscripts
  implicit none
  integer, parameter :: ny = 3
  type matrix
    real :: m(2, 2)
  end type
  type pair
    integer :: counts(2, 3)
    type(matrix) :: inner(2)
  end type
  type(matrix) :: q
  type(pair) :: nested
  integer :: i, j, ix(4), down(3), plane(2, 3, 2), odd(5), np(0:2), chosen, skipped, last(9)
  real :: a(2, ny), v(4)
  real, allocatable :: pos(:, :)

  q%m = reshape([11, 21, 12, 22], [2, 2])
  nested = pair(reshape([(i, i = 1, 6)], [2, 3]), [q, matrix(-q%m)])
  a = reshape([(i, i = 1, 6)], shape(a)); plane = reshape([(i, i = 1, 12)], shape(plane))
  ix = [3, 1, 4, 2]; v = [10, 20, 30, 40]; down = [1, 2, 3]; odd = [(i, i = 1, 5)]; last = [(i, i = 1, 9)]
  np = [0, 2, 1]; chosen = 1; skipped = 2

  open(1, file='out.dat', form='unformatted')
  write(1) q, nested
  write(1) ((a(i, ny - j + 1), i = 1, 2), j = 1, ny)
  write(1) ix
  write(1) (v(ix(i)), i = 1, 4)
  do i = 3, 1, -1
    write(1) down(i)
  end do
  write(1) ((plane(i, j, 2), j = 1, 3), i = 1, 2)
  do i = 1, 9
    if (mod(i, 2) == 0) cycle
    write(1) odd(i)
    if (i >= 5) exit
  end do
  write(1) np
  allocate(pos(3, sum(np)))
  pos = reshape([(i, i = 0, 8)], shape(pos))
  write(1) pos
  select case (nested%counts(2, 1))
  case default
    write(1) skipped
  case (2:3)
    write(1) chosen
  end select
  if (np(0) == 0) go to 10
  write(1) skipped
10 write(1) last(min(size(v), 2):max(product(np(1:)), size(pos, 2)) + mod(ny, 2))
end program
