; The value of the last expression is printed.
(define (factorial n)
  (if (< n 2) 1 (* n (factorial (- n 1)))))

(factorial 20)
