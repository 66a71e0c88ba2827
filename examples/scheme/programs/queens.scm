; Places six queens so that none attacks another.
(define size 6)

(define (safe? row queens distance)
  (or (null? queens)
      (let ([other (car queens)])
        (and (not (= row other))
             (not (= (+ row distance) other))
             (not (= (- row distance) other))
             (safe? row (cdr queens) (+ distance 1))))))

(define (solve queens columns found)
  (if (zero? columns)
      (cons queens found)
      (let try ([row size] [found found])
        (cond [(zero? row) found]
              [(safe? row queens 1) (try (- row 1) (solve (cons row queens) (- columns 1) found))]
              [else (try (- row 1) found)]))))

(define (length items) (if (null? items) 0 (+ 1 (length (cdr items)))))

(let ([solutions (solve '() size '())])
  (display (length solutions))
  (display " ways, first ")
  (display (car solutions))
  (newline))
